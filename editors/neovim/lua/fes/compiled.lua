--- Shows a compiled file as its text, read-only.
local M = {}

local guard = require('fes.guard')

--- Milliseconds between looks at a file. Unlike a watcher, looking survives a file that is made anew.
local POLL_INTERVAL = 400

---@type table<integer, {file: string, group: integer, poll: uv.uv_fs_poll_t}> The buffers that show a compiled file.
local shown = {}

--- The server's command, with `convert` in the place of `lsp`.
---@param path string
---@return string[]
local function convert_command(path)
  local server = vim.lsp.config.fes.cmd
  local command = {} ---@type string[]
  for _, word in ipairs(type(server) == 'table' and server or { 'fes' }) do
    if word == 'lsp' then
      break
    end
    table.insert(command, word)
  end
  return vim.list_extend(command, { 'convert', path, '--to', 'pbes' })
end

--- If there is no text, a comment says why.
---@param path string
---@return string[]
local function lines_of(path)
  local command = convert_command(path)
  local has_started, process = pcall(vim.system, command, { text = true })
  if not has_started then
    return { ('%% This is a compiled file, and `%s` cannot be run; see :checkhealth fes'):format(command[1]) }
  end
  local result = process:wait()
  if result.code ~= 0 or result.signal ~= 0 then
    return { '% ' .. (result.stderr:match('[^\r\n]+') or '`fes convert` was stopped') }
  end
  return vim.split(result.stdout, '\n', { plain = true, trimempty = true })
end

---@param buffer integer
local function forget(buffer)
  local entry = shown[buffer]
  if entry then
    shown[buffer] = nil
    vim.api.nvim_del_augroup_by_id(entry.group)
    entry.poll:close()
  end
end

--- Makes it an ordinary buffer again.
---@param buffer integer
local function release(buffer)
  forget(buffer)
  vim.bo[buffer].modifiable = true
  vim.api.nvim_buf_call(buffer, function()
    vim.cmd('set autoread<')
  end)
  -- A reload ends by restoring 'readonly'.
  vim.schedule(function()
    if vim.api.nvim_buf_is_valid(buffer) and not shown[buffer] then
      vim.bo[buffer].readonly = vim.fn.filewritable(vim.api.nvim_buf_get_name(buffer)) == 0
    end
  end)
end

--- Stands in for every way to write the buffer, since 'readonly' does not stop `:write!`.
---@param event vim.api.keyset.create_autocmd.callback_args
local function write(event)
  local buffer, path = event.buf, event.match
  -- The file that is shown may be missing for a moment while it is generated again.
  if guard.state(path) or guard.resolve(path) == shown[buffer].file then
    guard.refuse(path, ':FesSaveCopy saves an editable copy')
    return
  end
  local is_whole = event.event == 'BufWriteCmd'
  -- After `:saveas` the buffer is the copy.
  if is_whole and path == vim.api.nvim_buf_get_name(buffer) then
    release(buffer)
    vim.cmd.write({ bang = true })
    return
  end
  local lines = vim.fn.getbufline(buffer, is_whole and 1 or vim.fn.line("'["), is_whole and '$' or vim.fn.line("']"))
  vim.fn.writefile(lines, path, event.event == 'FileAppendCmd' and 'a' or '')
end

---@param buffer integer
---@param path string
local function watch(buffer, path)
  local group = vim.api.nvim_create_augroup('fes.compiled.' .. buffer, {})
  local poll = assert(vim.uv.new_fs_poll())
  shown[buffer] = { file = guard.resolve(path), group = group, poll = poll }
  local writes = { 'BufWriteCmd', 'FileWriteCmd', 'FileAppendCmd' }
  vim.api.nvim_create_autocmd(writes, { group = group, buffer = buffer, nested = true, callback = write })
  vim.api.nvim_create_autocmd({ 'BufDelete', 'BufWipeout' }, {
    group = group,
    buffer = buffer,
    -- `:set nobuflisted` fires BufDelete too, and leaves the text in the buffer.
    callback = vim.schedule_wrap(function()
      if not vim.api.nvim_buf_is_loaded(buffer) then
        forget(buffer)
      end
    end),
  })
  local reload = vim.schedule_wrap(function()
    if shown[buffer] and vim.api.nvim_buf_is_loaded(buffer) and vim.fn.filereadable(path) == 1 then
      vim.cmd.checktime({ tostring(buffer), mods = { silent = true } })
    end
  end)
  poll:start(path, POLL_INTERVAL, reload)
end

--- Has the servers read the buffer anew.
---@param buffer integer
local function reopen(buffer)
  for _, client in ipairs(vim.lsp.get_clients({ bufnr = buffer })) do
    vim.lsp.buf_detach_client(buffer, client.id)
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

--- Puts the text in the place of the bytes that Neovim has just read, if those are a compiled file.
---@param buffer integer
function M.show(buffer)
  local path = vim.api.nvim_buf_get_name(buffer)
  local state, options = guard.state(path), vim.bo[buffer]
  if state ~= 'compiled' and not (shown[buffer] and state == 'emptied') then
    guard.forget(path)
    return shown[buffer] and release(buffer)
  end
  local undolevels = options.undolevels
  options.modifiable, options.readonly, options.undolevels = true, false, -1
  options.fileencoding, options.fileformat, options.bomb, options.endofline = 'utf-8', 'unix', false, true
  -- During a reload the client still has the old lines, and in the bytes a server sees other line ends than Neovim.
  reopen(buffer)
  vim.api.nvim_buf_set_lines(buffer, 0, -1, true, state == 'emptied' and { '% This file is empty.' } or lines_of(path))
  reopen(buffer)
  options.modified, options.modifiable, options.readonly = false, false, true
  options.undolevels, options.autoread = undolevels, true
  -- How it is coloured depends on the size of the text.
  options.filetype = options.filetype
  if not shown[buffer] or shown[buffer].file ~= guard.resolve(path) then
    forget(buffer)
    watch(buffer, path)
  end
end

---@param buffer integer
---@return boolean
function M.is_shown(buffer)
  return shown[buffer] ~= nil
end

--- Saves the text beside the compiled file, under a name that is free, and edits that.
function M.save_copy()
  local buffer = vim.api.nvim_get_current_buf()
  if not shown[buffer] then
    vim.notify('fes: this buffer does not show a compiled file', vim.log.levels.WARN)
    return
  end
  local stem, extension = vim.api.nvim_buf_get_name(buffer):match('^(.*)%.(.*)$')
  local path, number = ('%s.%s.txt'):format(stem, extension), 1
  while vim.uv.fs_lstat(path) do
    number = number + 1
    path = ('%s.%d.%s.txt'):format(stem, number, extension)
  end
  local is_written, problem = pcall(vim.fn.writefile, vim.api.nvim_buf_get_lines(buffer, 0, -1, true), path)
  if not is_written then
    vim.notify(('fes: %s; `:saveas FILE` saves the copy elsewhere'):format(problem), vim.log.levels.ERROR)
    return
  end
  local view, filetype = vim.fn.winsaveview(), vim.bo.filetype
  vim.cmd.edit({ path, magic = { file = false } })
  vim.bo.filetype = filetype
  vim.fn.winrestview(view)
end

return M
