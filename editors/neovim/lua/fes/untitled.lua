--- Gives a buffer without a name one that stands in until it is written.
---
--- Neovim tells a server that every such buffer is `file://`, and takes that in an answer for the folder `/`.
local M = {}

---@param name string
local function forget_buffer(name)
  for _, buffer in ipairs(vim.api.nvim_list_bufs()) do
    if vim.api.nvim_buf_get_name(buffer) == name then
      vim.api.nvim_buf_delete(buffer, { force = true })
    end
  end
end

--- Renames a buffer between closing and opening it, since a server knows it by its name.
---@param buffer integer
---@param rename fun()
local function reattach(buffer, rename)
  local clients = vim.lsp.get_clients({ bufnr = buffer, _uninitialized = true })
  for _, client in ipairs(clients) do
    vim.lsp.buf_detach_client(buffer, client.id)
  end
  rename()
  for _, client in ipairs(clients) do
    vim.lsp.buf_attach_client(buffer, client.id)
  end
end

--- Makes `:write FILE` name the buffer and `:write` refuse, as they do in a buffer without a name.
---@param buffer integer
---@param name string
local function write_like_unnamed(buffer, name)
  local group = vim.api.nvim_create_augroup('fes.untitled.' .. buffer, {})
  vim.api.nvim_create_autocmd('BufFilePre', {
    group = group,
    buffer = buffer,
    callback = function()
      vim.api.nvim_del_augroup_by_id(group)
    end,
  })
  vim.api.nvim_create_autocmd('BufWriteCmd', {
    group = group,
    buffer = buffer,
    nested = true,
    callback = function(event)
      if event.match == name then
        vim.api.nvim_echo({ { 'E32: No file name' } }, true, { err = true })
        return
      end
      vim.cmd('keepalt saveas! ' .. vim.fn.fnameescape(event.match))
      forget_buffer(name)
    end,
  })
end

---@param buffer integer
function M.name(buffer)
  if vim.api.nvim_buf_get_name(buffer) ~= '' or vim.bo[buffer].buftype ~= '' then
    return
  end
  -- The process id keeps the swap files of two Neovims apart.
  local name = ('untitled://%d/Untitled-%d'):format(vim.uv.os_getpid(), buffer)
  reattach(buffer, function()
    vim.api.nvim_buf_set_name(buffer, name)
  end)
  write_like_unnamed(buffer, name)
end

return M
