--- Shows why a system has its value, in the quickfix list.
local M = {}

---@class fes.Explanation See docs/server.md.
---@field uri string
---@field version integer
---@field message string
---@field rows {text: string, range: lsp.Range|vim.NIL|nil}[]

--- Leaves out the file's name, which is the same in every row and may be long.
---@param list {id: integer, start_idx: integer, end_idx: integer}
---@return string[]
local function lines(list)
  local items = vim.list_slice(vim.fn.getqflist({ id = list.id, items = 0 }).items, list.start_idx, list.end_idx)
  return vim.tbl_map(function(item)
    return (item.valid == 1 and ('|%d col %d| '):format(item.lnum, item.col) or '|| ') .. item.text
  end, items)
end

--- Handles the notification `fes/explanation`.
---@param explanation fes.Explanation
---@param context lsp.HandlerContext
function M.show(_, explanation, context)
  local client, buffer = vim.lsp.get_client_by_id(context.client_id), vim.uri_to_bufnr(explanation.uri)
  local is_current = vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.util.buf_versions[buffer] == explanation.version
  if not (client and is_current) then
    return
  end
  ---@type table<integer, string> A line may be a megabyte long, and hold every operand.
  local texts = {}
  local items = vim.tbl_map(function(row)
    if type(row.range) ~= 'table' then
      return { text = row.text }
    end
    local line, character = row.range.start.line, row.range.start.character
    texts[line] = texts[line] or vim.api.nvim_buf_get_lines(buffer, line, line + 1, false)[1] or ''
    local column = vim.str_byteindex(texts[line], client.offset_encoding, character, false)
    return { text = row.text, bufnr = buffer, lnum = line + 1, col = column + 1 }
  end, explanation.rows)
  vim.fn.setqflist({}, ' ', { title = explanation.message, items = items, quickfixtextfunc = lines })
  local window = vim.api.nvim_get_current_win()
  -- The command-line window lets no other open; the list is there all the same.
  if pcall(vim.cmd.copen, { count = math.min(#items, 10), mods = { split = 'botright' } }) then
    vim.api.nvim_set_current_win(window)
  end
end

return M
