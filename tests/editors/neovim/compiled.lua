--- Compiled files: their text, and that nothing writes it over them.
---@param t table The harness.
---@param diagnostics fun(): string[]
return function(t, diagnostics)
  local COMPILED = t.read('examples/vending.pbes')

  t.test('shows a compiled file as its text, with hints and a solution', function()
    t.attach('compiled.pbes', COMPILED)
    t.equal(t.text(), vim.fn.system({ 'fes', 'convert', 'examples/vending.pbes', '--to', 'pbes' }))
    t.equal({ vim.bo.filetype, vim.bo.modifiable, vim.bo.modified }, { 'pbes', false, false })
    t.eventually(diagnostics, { 'fewer-blocks 1:1', 'irrelevant-sign 13:6' })
    vim.cmd('FesSolve')
    t.await_message('The solution is true')
    vim.cmd('FesMinimise')
    t.await_message('read-only')
    vim.cmd('silent edit')
    t.equal(vim.fn.getline('$'), 'init Y(0);')
  end)

  t.test('never writes text over a compiled file', function()
    t.attach('compiled.pbes', COMPILED)
    local path = vim.api.nvim_buf_get_name(0)
    vim.bo.readonly = false
    local writes = { 'write', 'write!', '1,2write!', 'write! >> %', 'write! %:h/./%:t' }
    for _, command in ipairs(writes) do
      vim.cmd(command)
      t.equal({ command, t.read(path) }, { command, COMPILED })
    end
    t.equal(#t.messages, #writes)
    t.await_message(':FesSaveCopy')
    vim.cmd('2,3write %:h/part.txt')
    t.equal(vim.fn.readfile(vim.fn.expand('%:h') .. '/part.txt'), vim.fn.getline(2, 3))
  end)

  t.test('saves an editable copy of a compiled file, and overwrites none', function()
    local copies = {
      { 'FesSaveCopy', 'a %.pbes.txt' },
      { 'FesSaveCopy', 'a %.2.pbes.txt' },
      { 'saveas %:h/b.pbes', 'b.pbes' },
    }
    for _, copy in ipairs(copies) do
      t.attach('a %.pbes', COMPILED)
      local text = t.text()
      vim.cmd('silent ' .. copy[1])
      t.equal({ vim.fn.expand('%:t'), vim.bo.filetype, t.text() }, { copy[2], 'pbes', text })
      t.await_server()
      vim.cmd('FesMinimise')
      t.eventually(t.text, (text:gsub('nu X0', 'mu X0')))
      vim.cmd('silent write')
      t.equal(t.read(vim.api.nvim_buf_get_name(0)), t.text())
    end
  end)

  t.test('follows a compiled file that is generated again', function()
    t.attach('compiled.pbes', COMPILED)
    local path, text = vim.api.nvim_buf_get_name(0), t.text()
    t.write(path, '')
    t.eventually(t.text, '% This file is empty.\n')
    t.write(path, COMPILED:sub(1, 100))
    t.eventually(t.text, '% error[binary-file]: this compiled file is cut short; generate it again\n')
    t.write(path, COMPILED)
    t.eventually(t.text, text)
    t.eventually(diagnostics, { 'fewer-blocks 1:1', 'irrelevant-sign 13:6' })
    t.write(path, 'pbes nu X = X;\ninit X;\n')
    t.eventually(t.text, 'pbes nu X = X;\ninit X;\n')
    t.eventually(function()
      return { vim.bo.modifiable, vim.bo.readonly }
    end, { true, false })
    t.write(path, COMPILED)
    vim.cmd('silent checktime')
    t.eventually(t.text, text)
    t.eventually(diagnostics, { 'fewer-blocks 1:1', 'irrelevant-sign 13:6' })
  end)

  --- Runs each command, which must be refused and leave the file as it is.
  ---@param path string
  ---@param commands string[] In these, FILE stands for the path.
  local function all_refused(path, commands)
    local function content()
      return vim.uv.fs_stat(path) and t.read(path)
    end
    local before = content()
    for _, command in ipairs(commands) do
      t.messages = {}
      pcall(vim.cmd, 'silent ' .. command:gsub('FILE', path))
      t.equal({ command, content() }, { command, before })
      t.await_message('text would destroy the compiled file')
    end
  end

  local WRITES =
    { 'write! FILE', '1,2write! FILE', 'write! >> FILE', 'write! ++enc=latin1 FILE', 'saveas! FILE', 'wq!' }

  t.test('protects a compiled file from a buffer that is unlisted, renamed or loaded again', function()
    local ways = { 'set nobuflisted', 'file %:h/renamed.txt', 'bdelete | edit FILE', 'enew | bunload # | edit FILE' }
    for _, commands in ipairs(ways) do
      t.open('compiled.pbes', COMPILED)
      local path = vim.api.nvim_buf_get_name(0)
      vim.cmd('silent ' .. commands:gsub('FILE', path))
      -- What the plugin has put off comes first.
      local is_settled = false
      vim.schedule(function()
        is_settled = true
      end)
      t.eventually(function()
        return is_settled
      end, true)
      all_refused(path, { 'write! FILE', '1,2write! FILE', 'write! >> FILE' })
      vim.cmd('silent %bwipeout!')
    end
  end)

  t.test('protects a compiled file from its copy, also while it is generated again', function()
    for _, content in ipairs({ COMPILED, '', COMPILED:sub(1, 2) }) do
      t.open('original.pbes', COMPILED)
      local path = vim.api.nvim_buf_get_name(0)
      vim.cmd('silent saveas! %:h/copy.pbes')
      t.write(path, content)
      all_refused(path, WRITES)
      vim.cmd('silent %bwipeout!')
    end
  end)

  t.test('protects a compiled file from its own buffer while it is generated again', function()
    t.open('compiled.pbes', COMPILED)
    local path = vim.api.nvim_buf_get_name(0)
    for _, content in ipairs({ '', COMPILED:sub(1, 1) }) do
      t.write(path, content)
      all_refused(path, { 'write!', 'write! >> FILE' })
      vim.cmd('silent edit!')
      all_refused(path, { 'write!' })
    end
    os.remove(path)
    all_refused(path, { 'write!' })
  end)

  t.test('protects a compiled file that was never opened, from any buffer and through a link', function()
    t.open('notes.md', 'one\ntwo\nthree\n')
    local folder = vim.fn.expand('%:p:h')
    local path, link = folder .. '/unopened.pres', folder .. '/link.md'
    t.write(path, COMPILED)
    assert(vim.uv.fs_symlink(path, link))
    all_refused(link, { 'write! FILE' })
    all_refused(path, WRITES)
    vim.cmd('silent %bwipeout! | call setline(1, "nu X = X") | set filetype=fes')
    all_refused(path, { 'write! FILE' })
  end)

  t.test('protects a compiled file that has taken the place of an open text', function()
    t.open('was-text.pbes', 'pbes nu X = X;\ninit X;\n')
    local path = vim.api.nvim_buf_get_name(0)
    t.type('A % edited<Esc>')
    t.write(path, COMPILED)
    all_refused(path, { 'write!', 'update!', 'wall!' })
  end)

  t.test('lets text take the place of a compiled file that is deleted, and bytes that of any', function()
    t.open('gone.pbes', COMPILED)
    local path, text = vim.api.nvim_buf_get_name(0), t.text()
    vim.cmd('silent saveas! %:h/copy.pbes')
    os.remove(path)
    vim.cmd('silent write ' .. path .. ' | silent write! ' .. path)
    t.equal(t.read(path), text)
    t.write(path, COMPILED:sub(1, 100))
    t.write(path .. '.bin', COMPILED)
    vim.cmd('silent edit ++bin ' .. path .. '.bin | silent write! ' .. path)
    t.equal(t.read(path), COMPILED)
  end)
end
