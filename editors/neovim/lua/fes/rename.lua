-- Lets the user choose the name that an action has made up.
local M = {}

---@param command lsp.Command
---@param context { bufnr: integer, client_id: integer }
function M.start(command, context)
  local client = vim.lsp.get_client_by_id(context.client_id)
  local place = (command.arguments or {})[1] --[[@as { position: lsp.Position }?]]
  if not client or not place or vim.api.nvim_get_current_buf() ~= context.bufnr then
    return
  end
  local row = place.position.line
  local line = vim.api.nvim_buf_get_lines(context.bufnr, row, row + 1, false)[1] or ''
  local column = vim.str_byteindex(line, client.offset_encoding, place.position.character, false)
  vim.api.nvim_win_set_cursor(0, { row + 1, column })
  vim.lsp.buf.rename(nil, { bufnr = context.bufnr, name = client.name })
end

return M
