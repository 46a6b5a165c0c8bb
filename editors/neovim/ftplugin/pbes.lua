vim.cmd.runtime({ 'ftplugin/fes.lua', bang = true })
