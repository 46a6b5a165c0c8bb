(comment) @comment.block
(number) @constant.numeric.integer
(boolean) @constant.builtin.boolean
(variable) @function
(block_name) @type

"=" @operator
["and" "or"] @keyword.operator
["block" "mu" "nu" "unique" "mode" "is" "end"] @keyword
