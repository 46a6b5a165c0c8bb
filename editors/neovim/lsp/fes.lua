-- Files do not refer to each other, so one server without a root serves them all.
---@type vim.lsp.Config
return {
  cmd = { 'fes', 'lsp' },
  filetypes = { 'fes', 'pbes', 'pres', 'pgsolver', 'hes', 'cadp' },
  capabilities = {
    experimental = { fesExplanation = true, fesStartRename = true },
    -- Neovim takes edits with a version, and does not say so.
    workspace = { workspaceEdit = { documentChanges = true } },
  },
  commands = { ['fes.startRename'] = require('fes.rename').start },
  handlers = {
    ['fes/explanation'] = require('fes.explanation').show,
    ['workspace/applyEdit'] = require('fes.edits').apply,
  },
}
