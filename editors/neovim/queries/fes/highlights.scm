(identifier) @variable
(parameters (variables (declaration name: (identifier) @variable.parameter)))
(projection name: (identifier) @variable.member)
(glob_section (variables (declaration name: (identifier) @constant)))

(equation name: (identifier) @function)
(map_section (declaration name: (identifier) @function))
(constructor recogniser: (identifier) @function)
(instance name: (identifier) @function.call)
(application function: (identifier) @function.call)
(constructor name: (identifier) @constructor)
(cons_section (declaration name: (identifier) @constructor))

(sort_name) @type
(sort_declaration name: (identifier) @type.definition)
[(builtin_sort) "List" "Set" "Bag" "FSet" "FBag"] @type.builtin

["(" ")" "[" "]" "{" "}" "⟨" "⟩"] @punctuation.bracket
(modality ["<" ">"] @punctuation.bracket)
["," ";" ":" "."] @punctuation.delimiter
["=" "->" "#" "|" "?"] @operator
(_ operator: _ @operator)

["sort" "cons" "map" "var" "eqn" "glob" "pbes" "pres" "init" "val" "whr" "end"] @keyword
(sign) @keyword.function
"struct" @keyword.type
["in" "div" "mod"] @keyword.operator
(binder keyword: _ @keyword.repeat)
(real_function keyword: _ @function.builtin)

(boolean) @boolean
(number) @number
(modality action: [(identifier) (label)] @label)
(action (identifier) @label)
(comment) @comment @spell
