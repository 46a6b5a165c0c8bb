local M = {}

local function check_server()
  local server = require('fes.server')
  local command = vim.lsp.config.fes.cmd
  if type(command) ~= 'table' then
    vim.health.info('The server is started by a function of yours')
  elseif server.missing_executable() then
    vim.health.error(('Cannot run `%s`'):format(command[1]), {
      'In the repository, run: cargo install --locked --path server/fes',
      "Or name the executable: vim.lsp.config('fes', { cmd = { '/path/to/fes', 'lsp' } })",
    })
  else
    local path = vim.fn.exepath(command[1])
    local version = vim.trim(vim.system({ path, '--version' }, { text = true }):wait(10000).stdout or '')
    if vim.startswith(version, 'fes ') then
      vim.health.ok(('%s at %s'):format(version, path))
    else
      vim.health.error(path .. ' is not the fes language server')
    end
  end
  if not server.is_enabled() then
    vim.health.warn('The server is disabled', "Run: vim.lsp.enable('fes')")
  end
end

local function check_parser()
  local parser = require('fes.parser')
  if parser.load('fes') and parser.load('hes') then
    vim.health.ok('The tree-sitter parser is built')
  else
    local advice = parser.compiler() and 'Run :FesBuildParser' or 'Install a C compiler and run :FesBuildParser'
    vim.health.warn('The tree-sitter parser is missing or out of date, so a syntax file gives the colours', advice)
  end
end

local function check_z3()
  local named = (vim.lsp.config.fes.cmd_env or {}).FES_Z3 or vim.env.FES_Z3 or 'z3'
  if named == 'off' then
    vim.health.info('Z3 is switched off, so most infinite systems stay unknown')
  elseif vim.fn.executable(named) == 1 then
    vim.health.ok('Z3 is at ' .. vim.fn.exepath(named))
  else
    vim.health.info(('There is no `%s`, so most infinite systems stay unknown. See :help fes-z3'):format(named))
  end
end

function M.check()
  vim.health.start('fes')
  if vim.fn.has('nvim-0.11') == 0 then
    vim.health.error('Neovim 0.11 or later is needed')
    return
  end
  check_server()
  check_parser()
  check_z3()
end

return M
