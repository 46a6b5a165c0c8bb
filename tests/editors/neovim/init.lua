-- All the set-up that a user needs.
vim.opt.runtimepath:prepend(vim.fn.getcwd() .. '/editors/neovim')
