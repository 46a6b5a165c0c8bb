; Of two patterns for one node, the later wins.

(identifier) @variable
(comment) @comment
(integer) @number
(decimal) @number.float
(boolean) @boolean
(sort) @type.builtin

["(" ")"] @punctuation.bracket
[";" ":" "."] @punctuation.delimiter
(_ operator: _ @operator)
["not" "and" "or" "div" "ediv" "tdiv" "fdiv" "cdiv" "mod" "erem" "rem" "trem" "frem" "crem" "abs."] @keyword.operator
["declare-datatypes" "declare-datatype" "s.t." "where"] @keyword
["=mu" "=nu"] @keyword.function
["forall" "exists"] @keyword.repeat

(equation name: (identifier) @function)
(application name: (identifier) @function)
(equation (binding name: (identifier) @variable.parameter))

; A name alone is a predicate where it is a whole formula or the operand of a connective.
(query (identifier) @function)
(_ body: (identifier) @function)
(binary left: (identifier) @function operator: ["/\\" "\\/" "and" "or" "=>" "<=>"])
(binary operator: ["/\\" "\\/" "and" "or" "=>" "<=>"] right: (identifier) @function)
