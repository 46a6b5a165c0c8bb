local t = dofile('tests/editors/neovim/harness.lua')

local SYSTEM = 'pbes nu X = Y && Z;\n     mu Y = X || Y;\n     nu Z = true;\ninit X;\n'
local ENDLESS = 'pbes mu X(n: Nat) = val(#{n} == 2) || X(n + 1);\ninit X(0);\n'

--- Each as `code line:column`.
local function diagnostics()
  local found = vim.tbl_map(function(diagnostic)
    return ('%s %d:%d'):format(diagnostic.code, diagnostic.lnum + 1, diagnostic.col + 1)
  end, vim.diagnostic.get(0))
  table.sort(found)
  return found
end

local function errors(buffer)
  return vim.diagnostic.get(buffer, { severity = vim.diagnostic.severity.ERROR })
end

local function has_diagnostic(wanted)
  return function()
    return vim.list_contains(diagnostics(), wanted)
  end
end

local function apply(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return vim.startswith(action.title, title)
    end,
  })
end

local function health()
  vim.cmd('silent checkhealth fes')
  return t.text()
end

t.test('recognises files by name, and .txt files by content', function()
  for name, case in pairs({
    ['a.fes'] = { '', 'fes' },
    ['a.pbes'] = { '', 'pbes' },
    ['a.bes'] = { '', 'pbes' },
    ['a.pres'] = { '', 'pres' },
    ['a.pg'] = { '', 'pgsolver' },
    ['a.gm'] = { '', 'pgsolver' },
    ['system.txt'] = { '% pres\nsort D = struct d;\n\npbes % first\n  nu X(d: D) = true;\n', 'pbes' },
    ['real.txt'] = { 'pres mu X = val(1);\ninit X;\n', 'pres' },
    ['notes.txt'] = { 'Remember;\npbes nu X = X;\n', 'text' },
    ['shopping.txt'] = { 'sort the socks\nmap of the pbes\n', 'text' },
    ['CMakeLists.txt'] = { '', 'cmake' },
  }) do
    t.open(name, case[1])
    t.equal({ name, vim.bo.filetype }, { name, case[2] })
  end
end)

t.test('recognises a new .txt file when it is written', function()
  t.open('new.txt', '')
  t.type('ipbes nu X = X;<Esc>')
  vim.cmd('silent write')
  t.equal(vim.bo.filetype, 'pbes')
end)

t.test('shows a hint, drops it after an edit, and unfolds', function()
  t.attach('story.txt', SYSTEM)
  t.eventually(has_diagnostic('irrelevant-sign 3:6'), true)
  t.type('3GftcwZ<Esc>')
  t.eventually(has_diagnostic('irrelevant-sign 3:6'), false)
  t.type('ggfY')
  apply('Unfold Y')
  t.eventually(t.text, 'pbes nu X = (X || Y) && Z;\n     mu Y = X || Y;\n     nu Z = Z;\ninit X;\n')
end)

t.test('removes an idle parameter, and renames what it extracts', function()
  t.attach('counter.fes', 'ν X(b: Bool, n: Nat) = (b ∨ Y) ∧ X(¬b, n + 1)\nμ Y = Y\n')
  t.eventually(has_diagnostic('idle-parameter 1:15'), true)
  t.type('ggfn')
  apply('Remove the parameter n')
  t.eventually(t.text, 'ν X(b: Bool) = (b ∨ Y) ∧ X(¬b)\nμ Y = Y\n')
  local input = vim.ui.input
  vim.ui.input = function(options, confirm)
    vim.ui.input = input
    confirm('Was_' .. options.default)
  end
  local selection = { start = { 1, 16 }, ['end'] = { 1, 24 } }
  vim.lsp.buf.code_action({ apply = true, range = selection, context = { only = { 'refactor.extract' } } })
  t.eventually(t.text, 'ν X(b: Bool) = Was_X1(b) ∧ X(¬b)\nν Was_X1(b: Bool) = b ∨ Y\nμ Y = Y\n')
end)

t.test('edits the notation of the paper', function()
  t.attach('paper.fes', 'μ X = ⊥ ∨ Y\nν Y = ⊤ ∧ Y\n')
  t.eventually(has_diagnostic('irrelevant-sign 1:1'), true)
  apply('Flip')
  t.eventually(t.text, 'ν X = ⊥ ∨ Y\nν Y = ⊤ ∧ Y\n')
end)

t.test('shows solutions as inlay hints', function()
  t.attach('hints.fes', 'μ X = X\n')
  vim.lsp.inlay_hint.enable(true, { bufnr = 0 })
  t.eventually(function()
    local first = vim.lsp.inlay_hint.get({ bufnr = 0 })[1]
    return first and first.inlay_hint.label:match('false')
  end, 'false')
end)

t.test('solves a system, a game and a PRES', function()
  t.attach('solve.pbes', SYSTEM)
  vim.cmd.FesSolve()
  t.await_message('solve.pbes: The solution is true.')
  t.attach('odd.pg', '0 1 0 0;\n')
  vim.cmd.FesSolve()
  t.await_message('The solution is false.')
  t.attach('real.pres', 'pres mu X = val(32 / 5);\ninit X;\n')
  vim.cmd.FesSolve()
  t.await_message('The solution is 32/5.')
end)

t.test('explains an answer in the quickfix list, whose steps jump to their operands', function()
  t.attach('why.fes', 'ν X = X ∧ X ∧ Y\nμ Y = Y\n')
  local buffer = vim.api.nvim_get_current_buf()
  apply('Solve')
  t.eventually(function()
    return vim.fn.getqflist({ title = 0 }).title
  end, 'why.fes: The solution is false.')
  t.equal(vim.api.nvim_get_current_buf(), buffer)
  local shown = vim.api.nvim_buf_get_lines(vim.fn.getqflist({ qfbufnr = 0 }).qfbufnr, 0, 3, true)
  t.equal(shown, { '|| 1. X', '|1 col 20| 2. Y', '|2 col 8| 3. back to step 2' })
  vim.cmd('silent cc 2')
  t.equal({ vim.api.nvim_get_current_buf(), vim.api.nvim_win_get_cursor(0) }, { buffer, { 1, 19 } })
end)

t.test('says what an answer rests on', function()
  t.attach('glob.pbes', 'glob n: Nat;\npbes nu X = val(n < 1);\ninit X;\n')
  vim.cmd.FesSolve()
  t.await_message('`glob` value `n = 0`')
end)

t.test('stops solving', function()
  t.attach('endless.pbes', ENDLESS)
  local progress = vim.lsp.get_clients({ name = 'fes' })[1].progress
  vim.cmd.FesSolve()
  t.eventually(function()
    return vim.list_contains(vim.tbl_values(progress.pending), 'Solving endless.pbes')
  end, true)
  vim.cmd('FesSolve!')
  t.await_message('cancelled')
end)

t.test('writes a certificate', function()
  t.attach('certificate.fes', 'μ X = X ∧ Y\nν Y = X\n')
  vim.cmd.FesCertificate()
  t.await_message('certificate for minimising')
  local path = table.concat(t.messages, '\n'):match('minimising is in ([^\n]*%.v)')
  assert(t.read(path):find('Flip "Y"', 1, true))
  os.remove(path)
end)

t.test('minimises', function()
  t.attach('minimise.fes', 'μ X = X ∧ Y\nν Y = Z\nμ Z = Z\n')
  vim.cmd.FesMinimise()
  t.eventually(t.text, 'μ X = X ∧ Y\nμ Y = Z\nμ Z = Z\n')
end)

t.test('does not minimise a text that has changed while the edit was under way', function()
  t.attach('overtaken.fes', 'μ X = X ∧ Y\nν Y = Z\nμ Z = Z\n')
  local handlers = vim.lsp.get_clients({ name = 'fes', bufnr = 0 })[1].handlers
  local apply_edit = handlers['workspace/applyEdit']
  handlers['workspace/applyEdit'] = function(...)
    handlers['workspace/applyEdit'] = apply_edit
    vim.api.nvim_buf_set_lines(0, 0, 0, true, { '% new' })
    return apply_edit(...)
  end
  vim.cmd.FesMinimise()
  t.await_message('overtaken.fes: the text has changed')
  t.equal(t.text(), '% new\nμ X = X ∧ Y\nν Y = Z\nμ Z = Z\n')
end)

t.test('declares the capabilities that the tests of the server assume', function()
  t.attach('capabilities.fes', 'μ X = X\n')
  local declared = vim.lsp.get_clients({ name = 'fes', bufnr = 0 })[1].capabilities
  t.equal(declared, vim.json.decode(t.read('tests/e2e/editors/neovim.json')).capabilities)
end)

t.test('solves the visible buffer by a code action', function()
  t.attach('first.fes', 'ν X = X\n')
  t.attach('second.fes', 'μ X = X\n')
  vim.cmd('silent buffer first.fes')
  apply('Solve')
  t.await_message('first.fes: The solution is true.')
end)

t.test('serves buffers without a name, and names one when it is written', function()
  local function untitled(text)
    vim.cmd('silent hide enew')
    vim.api.nvim_buf_set_lines(0, 0, -1, true, vim.split(text, '\n', { trimempty = true }))
    vim.cmd('set filetype=fes')
    t.await_server()
    return vim.api.nvim_get_current_buf()
  end
  local broken = untitled('μ X = (\n')
  untitled('μ X = X ∧ Y\nν Y = Z\nμ Z = Z\n')
  t.eventually(has_diagnostic('irrelevant-sign 2:1'), true)
  vim.cmd.FesMinimise()
  t.eventually(t.text, 'μ X = X ∧ Y\nμ Y = Z\nμ Z = Z\n')
  t.equal({ vim.fn.bufexists('/'), #errors(broken) > 0 }, { 0, true })

  t.equal(select(2, pcall(vim.cmd.write)):match('E32'), 'E32')
  local path = vim.fn.tempname() .. ' %.fes'
  vim.cmd('silent write ' .. vim.fn.fnameescape(path))
  t.equal({ vim.api.nvim_buf_get_name(0), vim.bo.modified, #vim.fn.readfile(path) }, { path, false, 3 })
  t.type('Goμ W = W<Esc>')
  vim.cmd('silent write')
  t.equal(#vim.fn.readfile(path), 4)
  vim.cmd.FesSolve()
  t.await_message(' %.fes: The solution is false.')
end)

t.test('keeps the diagnostics of buffers that are not shown up to date', function()
  t.open('hidden.fes', 'μ X = (\n')
  local hidden = vim.api.nvim_get_current_buf()
  t.attach('shown.fes', 'μ X = X\n')
  t.eventually(function()
    return #errors(hidden) > 0
  end, true)
  vim.cmd('silent bufdo %s/(/X/e')
  t.eventually(function()
    return errors(hidden)
  end, {})
end)

t.test('needs no vim.lsp.is_enabled, which Neovim 0.11.0 lacks', function()
  local server, is_enabled = require('fes.server'), vim.lsp.is_enabled
  local function answer(enable)
    vim.lsp.enable('fes', enable)
    vim.lsp.is_enabled = nil
    local _, result = pcall(server.is_enabled)
    local report = health()
    vim.lsp.is_enabled = is_enabled
    return { result, report:match('is disabled') or report:match('ERROR') }
  end
  t.equal({ answer(false), answer(true) }, { { false, 'is disabled' }, { true } })
end)

t.test('draws a large system around the cursor', function()
  local equations, opened = {}, nil
  for number = 1, 100 do
    equations[number] = ('nu X%d = X%d\n'):format(number, number % 100 + 1)
  end
  vim.ui.open = function(uri)
    opened = vim.uri_to_fname(uri)
    return vim.system({ 'true' })
  end
  t.attach('ring.fes', table.concat(equations))
  t.type('70G')
  vim.cmd.FesGraph()
  t.eventually(function()
    return opened ~= nil
  end, true)
  t.await_message(opened)
  local svg = table.concat(vim.fn.readfile(opened))
  os.remove(opened)
  t.equal(svg:match('of 100 variables, around (%w+)'), 'X70')
end)

dofile('tests/editors/neovim/compiled.lua')(t, diagnostics)

t.test('comments and indents', function()
  t.open('typed.pbes', '')
  t.type('isort A;<CR>B;<CR>pbes nu X =<CR>Y<CR>&& X;<CR>mu Y = Y;<CR>init X;<Esc>')
  local expected = 'sort A;\n     B;\npbes nu X =\n       Y\n       && X;\n     mu Y = Y;\ninit X;\n'
  t.equal(t.text(), expected)
  vim.cmd('silent %left | silent normal gg=G')
  t.equal(t.text(), expected)
  t.type('Ggcc')
  t.equal(vim.fn.getline('$'), '% init X;')
  t.open('typed.fes', '')
  t.type('iμ X = Y ∧<CR>X<CR>ν Y = X<CR>ν Z = X<Esc>')
  t.equal(t.text(), 'μ X = Y ∧\n  X\nν Y = X\nν Z = X\n')
end)

dofile('tests/editors/neovim/formats.lua')(t, has_diagnostic, apply)

t.test('has colours without the parser', function()
  local function group(column)
    return vim.fn.synIDattr(vim.fn.synID(1, column, 1), 'name')
  end
  t.open('plain.pres', 'pres mu X1 = sum b: Bool. X1; % mu\n')
  t.equal(
    vim.tbl_map(group, { 1, 6, 10, 14, 21, 28, 33 }),
    { 'fesSection', 'fesSign', 'fesVariable', 'fesKeyword', 'fesSort', '', 'fesComment' }
  )
  t.open('plain.pg', '0 2 1 0 "a";\n')
  t.equal(vim.tbl_map(group, { 1, 3, 5, 10 }), { 'pgsolverNode', 'pgsolverPriority', 'pgsolverOwner', 'pgsolverLabel' })
  t.equal(health():match('Run :FesBuildParser'), 'Run :FesBuildParser')
end)

t.test('builds the parser, and colours and folds with it', function()
  t.open('tree.pbes', 'pbes nu X(n: Nat) =\n  X(n);\n\ninit X(0);\n')
  vim.cmd.FesBuildParser()
  t.await_message('fes: built')
  vim.treesitter.get_parser(0):parse()
  local function capture(column)
    local captures = vim.treesitter.get_captures_at_pos(0, 0, column)
    return captures[#captures].capture
  end
  t.equal(vim.tbl_map(capture, { 5, 8, 10 }), { 'keyword.function', 'function', 'variable.parameter' })
  vim.wo[0][0].foldmethod = 'expr'
  t.eventually(function()
    return vim.tbl_map(vim.fn.foldlevel, { 1, 2, 4 })
  end, { 1, 1, 0 })
  t.open('tree.hes', 'X 1 s.t. X (n: int): bool =nu X n;\n')
  vim.treesitter.get_parser(0):parse()
  t.equal(vim.tbl_map(capture, { 0, 12, 15 }), { 'function', 'variable.parameter', 'type.builtin' })
  local report = health()
  t.equal({ report:match('OK fes %d') ~= nil, report:match('WARNING') or report:match('ERROR') }, { true })
end)

t.test('has help for each command', function()
  local help = table.concat(vim.fn.readfile('editors/neovim/doc/fes.txt'), '\n')
  local commands = vim.fn.getcompletion('Fes', 'command')
  t.equal(#commands, 6)
  for _, command in ipairs(commands) do
    t.equal(help:match('%*:(' .. command .. ')%*'), command)
  end
end)

t.test('says how to install a missing server', function()
  vim.lsp.config('fes', { cmd = { 'no-such-fes', 'lsp' } })
  t.open('alone.fes', 'μ X = X\n')
  t.await_message('cannot run `no-such-fes`')
  t.equal(health():match('cargo install'), 'cargo install')
end)

t.finish()
