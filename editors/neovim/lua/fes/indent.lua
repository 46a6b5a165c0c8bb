--- Indents as `fes fmt` does. It reads lines, since an equation that is being typed has no useful tree.
local M = {}

local section = vim.regex([[\v^\s*(sort|cons|map|var|eqn|glob|pbes|pres|init)(\k)@!\s*]])
local sign = vim.regex([[\v^\s*((pbes|pres)\s+)?\zs((mu|nu)(\k)@!|μ|ν)]])
local operator = vim.regex('[=(,.&|>∧∨→]$')

---@param number integer
---@return string
local function code(number)
  return (vim.fn.getline(number):gsub('%s*%%.*', ''):gsub('%s+$', ''))
end

--- The column at which the items of the section above a line start, and the line that shows it.
---@param number integer
---@return integer column
---@return integer line
local function item_column(number)
  for above = number - 1, 1, -1 do
    local text = code(above)
    local start = sign:match_str(text) or select(2, section:match_str(text))
    if start then
      return start < #text and vim.fn.strdisplaywidth(text:sub(1, start)) or vim.fn.shiftwidth(), above
    end
  end
  return 0, 0
end

--- For 'indentexpr'.
---@return integer
function M.indent()
  local number = vim.v.lnum
  if section:match_str(code(number)) then
    return 0
  end
  local previous = number - 1
  while previous > 0 and code(previous) == '' do
    previous = previous - 1
  end
  local column, head = item_column(number)
  local text, before = code(number), code(previous)
  -- The paper's notation needs no `;`, so there a new line starts an equation unless an operator calls for more.
  local is_over = before:find(';$') or vim.bo.filetype == 'fes' and text == '' and not operator:match_str(before)
  if is_over or head == 0 or sign:match_str(text) or select(2, section:match_str(before)) == #before then
    return column
  end
  return previous > head and vim.fn.indent(previous) or column + vim.fn.shiftwidth()
end

return M
