--- Tells mCRL2's text of an equation system from other text, and from CADP's.
local M = {}

local SECTIONS = { sort = true, cons = true, map = true, var = true, eqn = true, glob = true, pbes = true, pres = true }
local MAX_LINES = 20000

--- The text must start with a section, and have `pbes` or `pres` with the head of an equation after it.
---@param buffer integer
---@return 'pbes'|'pres'|nil
function M.filetype(buffer)
  local code = {} ---@type string[]
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, MAX_LINES, false)) do
    local uncommented = line:match('^[^%%]*')
    if uncommented:find('%S') then
      if #code == 0 and not SECTIONS[uncommented:match("^%s*([%w_']*)")] then
        return nil
      end
      table.insert(code, uncommented)
    end
  end
  return (';' .. table.concat(code, '\n')):match(";%s*(p[br]es)%s+[mn]u%s+[%w_'@]+%s*[(=]")
end

--- CADP's text starts with a block or with its own kind of comment.
---@param buffer integer
---@return boolean
function M.is_cadp(buffer)
  for _, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, MAX_LINES, false)) do
    if line:find('%S') then
      return line:find('^%s*%(%*') ~= nil or line:match('^%s*([%w_]*)'):lower() == 'block'
    end
  end
  return false
end

return M
