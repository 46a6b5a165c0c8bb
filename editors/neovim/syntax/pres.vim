runtime! syntax/fes.vim
