; Generated from tree-sitter-fes/cadp/queries/highlights.scm by
; UPDATE_EXPECT=1 cargo test -p tree-sitter-fes

(comment) @comment
(number) @constant.numeric.integer
(boolean) @constant.builtin.boolean
(variable) @function
(block_name) @type

"=" @operator
["and" "or"] @keyword.operator
["block" "mu" "nu" "unique" "mode" "is" "end"] @keyword
