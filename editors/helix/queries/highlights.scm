(comment) @comment.line
(number) @constant.numeric.integer
(boolean) @constant.builtin.boolean
(identifier) @variable

["," ";" ":" "."] @punctuation.delimiter
["(" ")" "[" "]" "{" "}" "⟨" "⟩"] @punctuation.bracket
["=" "->" "#" "|" "?"] @operator
(unary operator: _ @operator)
(binary operator: _ @operator)
["in" "div" "mod"] @keyword.operator

(sign) @keyword.function
(binder keyword: _ @keyword.control.repeat)
["sort" "cons" "map" "var" "glob" "struct"] @keyword.storage.type
["eqn" "pbes" "pres" "init" "val" "whr" "end"] @keyword

(sort_declaration name: (identifier) @type)
(sort_name) @type
[(builtin_sort) "List" "Set" "Bag" "FSet" "FBag"] @type.builtin
(constructor name: (identifier) @type.enum.variant)
(cons_section (declaration name: (identifier) @constructor))
(projection name: (identifier) @variable.other.member)
(parameters (variables (declaration name: (identifier) @variable.parameter)))

(instance name: (identifier) @function)
(equation name: (identifier) @function)
(application function: (identifier) @function.method)
(constructor recogniser: (identifier) @function.method)
(map_section (declaration name: (identifier) @function.method))
(real_function keyword: _ @function.builtin)

(modality action: [(identifier) (label)] @label)
(action (identifier) @label)
(modality ["<" ">"] @punctuation.bracket)
