; Of two patterns for one node, the later wins.

(identifier) @variable
(comment) @comment
(number) @number
(boolean) @boolean

["(" ")" "[" "]" "{" "}" "⟨" "⟩"] @punctuation.bracket
(modality ["<" ">"] @punctuation.bracket)
["," ";" ":" "."] @punctuation.delimiter
["=" "->" "#" "|" "?"] @operator
(_ operator: _ @operator)
["in" "div" "mod"] @keyword.operator

(sign) @keyword.function
(binder keyword: _ @keyword.repeat)
["sort" "cons" "map" "var" "glob" "struct"] @keyword.type
["eqn" "pbes" "pres" "init" "val" "whr" "end"] @keyword

(sort_name) @type
(sort_declaration name: (identifier) @type.definition)
[(builtin_sort) "List" "Set" "Bag" "FSet" "FBag"] @type.builtin
(constructor name: (identifier) @constructor)
(cons_section (declaration name: (identifier) @constructor))
(projection name: (identifier) @variable.member)
(parameters (variables (declaration name: (identifier) @variable.parameter)))
(glob_section (variables (declaration name: (identifier) @constant)))

; A theme can tell the functions on data from the variables of the equations.
(equation name: (identifier) @function)
(instance name: (identifier) @function.call)
(map_section (declaration name: (identifier) @function.method))
(constructor recogniser: (identifier) @function.method)
(application function: (identifier) @function.method.call)
(real_function keyword: _ @function.builtin)

(modality action: [(identifier) (label)] @label)
(action (identifier) @label)
