--- What the plugin needs to know of the server's configuration.
local M = {}

---@return boolean
function M.is_enabled()
  if vim.lsp.is_enabled then
    return vim.lsp.is_enabled('fes')
  end
  -- Before Neovim 0.11.2 there is no public way to ask.
  return vim.lsp._enabled_configs.fes ~= nil
end

--- The executable, if the configuration names one that cannot be run.
---@return string?
function M.missing_executable()
  local command = vim.lsp.config.fes.cmd
  return type(command) == 'table' and vim.fn.executable(command[1]) == 0 and command[1] or nil
end

return M
