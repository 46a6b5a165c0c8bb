if vim.b.did_ftplugin or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '% %s'
vim.bo.comments = ':%'
vim.bo.expandtab = true
vim.bo.shiftwidth = 2
-- A prime is part of a name.
vim.opt_local.iskeyword:append("'")
require('fes.parser').attach(vim.api.nvim_get_current_buf())

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< iskeyword< foldexpr<'
  .. ' | call v:lua.vim.treesitter.stop()'
