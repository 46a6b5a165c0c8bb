if vim.g.loaded_fes then
  return
end
vim.g.loaded_fes = true

if vim.fn.has('nvim-0.11') == 0 then
  vim.notify('fes needs Neovim 0.11 or later', vim.log.levels.WARN)
  return
end

vim.filetype.add({
  extension = {
    fes = 'fes',
    pbes = 'pbes',
    bes = function(_, buffer)
      return buffer and require('fes.detect').is_cadp(buffer) and 'cadp' or 'pbes'
    end,
    pres = 'pres',
    pg = 'pgsolver',
    gm = 'pgsolver',
    hes = 'hes',
  },
  -- A pattern that finds nothing leaves the file to Neovim's own rule, which an extension would replace.
  pattern = {
    ['.*%.txt'] = function(_, buffer)
      return buffer and require('fes.detect').filetype(buffer)
    end,
  },
})

local group = vim.api.nvim_create_augroup('fes', {})

vim.api.nvim_create_autocmd('BufWritePost', {
  group = group,
  pattern = '*.txt',
  desc = 'Recognise an equation system that was typed into a new text file',
  callback = function(event)
    local filetype = vim.bo[event.buf].filetype == 'text' and require('fes.detect').filetype(event.buf)
    if filetype then
      vim.bo[event.buf].filetype = filetype
    end
  end,
})

vim.api.nvim_create_autocmd('BufWritePost', {
  group = group,
  pattern = '*.bes',
  desc = "Recognise CADP's text that was typed into a new file",
  nested = true,
  callback = function(event)
    if vim.bo[event.buf].filetype == 'pbes' and require('fes.detect').is_cadp(event.buf) then
      vim.bo[event.buf].filetype = 'cadp'
    end
  end,
})

vim.api.nvim_create_autocmd('BufReadPost', {
  group = group,
  pattern = { '*.pbes', '*.bes', '*.pres' },
  desc = 'Show a compiled file as its text',
  nested = true,
  callback = function(event)
    require('fes.compiled').show(event.buf)
  end,
})

vim.api.nvim_create_autocmd({ 'BufWritePre', 'FileWritePre', 'FileAppendPre' }, {
  group = group,
  desc = 'Refuse to write text over a compiled file',
  callback = function(event)
    require('fes.guard').check_write(event)
  end,
})

vim.api.nvim_create_autocmd('FileType', {
  group = group,
  pattern = { 'fes', 'pbes', 'pres', 'pgsolver', 'hes', 'cadp' },
  desc = 'Prepare a buffer for the server, or say that it is missing, which Neovim only logs',
  callback = function(event)
    local server = require('fes.server')
    if not server.is_enabled() then
      return
    end
    local missing = server.missing_executable()
    if missing then
      vim.notify_once(('fes: cannot run `%s`; see :checkhealth fes'):format(missing), vim.log.levels.WARN)
    else
      require('fes.untitled').name(event.buf)
    end
  end,
})

vim.treesitter.language.register('fes', { 'pbes', 'pres' })
vim.lsp.enable('fes')

for name, command in pairs({
  FesGraph = { 'graph', 'Open the dependency graph in the system viewer' },
  FesSolve = { 'solve', 'Solve the equation system; with ! stop solving', bang = true },
  FesMinimise = { 'minimise', 'Rewrite the equation system with the fewest alternations' },
  FesCertificate = { 'certificate', 'Write a Coq proof that minimising keeps the solution' },
  FesSaveCopy = { 'save_copy', 'Save the text of a compiled file, and edit that' },
  FesBuildParser = { 'build_parser', 'Compile the tree-sitter parsers of fes' },
}) do
  vim.api.nvim_create_user_command(name, function(call)
    require('fes')[call.bang and 'cancel' or command[1]]()
  end, { desc = command[2], bang = command.bang, bar = true })
end
