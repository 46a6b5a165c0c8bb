--- Takes an edit from a command only for the text that it was made for.
local M = {}

--- Neovim's own handler takes any edit for a buffer's first version, and reports a skipped one as applied.
---@param failure lsp.ResponseError?
---@param parameters lsp.ApplyWorkspaceEditParams
---@param context lsp.HandlerContext
---@return lsp.ApplyWorkspaceEditResult
function M.apply(failure, parameters, context)
  for _, change in ipairs(parameters.edit.documentChanges or {}) do
    local document = change.textDocument
    if vim.lsp.util.buf_versions[vim.uri_to_bufnr(document.uri)] ~= document.version then
      return { applied = false, failureReason = 'the text has changed meanwhile' }
    end
  end
  return vim.lsp.handlers['workspace/applyEdit'](failure, parameters, context)
end

return M
