vim.cmd.runtime({ 'indent/fes.lua', bang = true })
