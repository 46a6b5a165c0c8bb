if vim.b.did_ftplugin or vim.fn.has('nvim-0.11') == 0 then
  return
end

vim.cmd.runtime('ftplugin/fes.lua')
vim.bo.commentstring = '// %s'
vim.bo.comments = 's1:/*,mb:*,ex:*/,://'
vim.opt_local.iskeyword:append('#')
