if vim.b.did_indent then
  return
end
vim.b.did_indent = 1

vim.bo.indentexpr = "v:lua.require'fes.indent'.indent()"
vim.bo.indentkeys = 'o,O,!^F,0=mu ,0=nu ,0=init ,0=pbes ,0=pres ,0=sort ,0=cons ,0=map ,0=var ,0=eqn ,0=glob '

vim.b.undo_indent = 'setlocal indentexpr< indentkeys<'
