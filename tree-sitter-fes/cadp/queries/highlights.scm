(comment) @comment
(number) @number
(boolean) @boolean
(variable) @function
(block_name) @type

"=" @operator
["and" "or"] @keyword.operator
["block" "mu" "nu" "unique" "mode" "is" "end"] @keyword
