if vim.b.did_ftplugin or vim.fn.has('nvim-0.11') == 0 then
  return
end
vim.b.did_ftplugin = 1

vim.bo.commentstring = '(* %s *)'
vim.bo.comments = 'sr:(*,mb:*,ex:*)'
vim.bo.expandtab = true
vim.bo.shiftwidth = 4
vim.wo[0][0].foldexpr = 'v:lua.vim.lsp.foldexpr()'

vim.b.undo_ftplugin = 'setlocal commentstring< comments< expandtab< shiftwidth< foldexpr<'
