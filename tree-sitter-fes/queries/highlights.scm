; Of two patterns for one node, the later wins.

(identifier) @variable
(comment) @comment
(number) @number
(boolean) @boolean
(label) @string
(sort_name) @type
(builtin_sort) @type.builtin
(container_sort container: _ @type.builtin)

["(" ")" "[" "]" "{" "}" "⟨" "⟩"] @punctuation.bracket
["," ";" ":" "."] @punctuation.delimiter
(_ operator: _ @operator)
["=" "->" "#" "|" "?"] @operator

(sign) @keyword
(_ keyword: _ @keyword)
["sort" "cons" "map" "var" "eqn" "glob" "pbes" "pres" "init"] @keyword
["struct" "val" "whr" "end" "in" "div" "mod"] @keyword

(equation name: (identifier) @function)
(instance name: (identifier) @function)
(application function: (identifier) @function)
(map_section (declaration name: (identifier) @function))
(cons_section (declaration name: (identifier) @constructor))
(constructor name: (identifier) @constructor)
(constructor recogniser: (identifier) @function)
(projection name: (identifier) @property)
(sort_declaration name: (identifier) @type)
(parameters (variables (declaration name: (identifier) @variable.parameter)))
(modality action: (identifier) @string)
(action (identifier) @string)
(modality ["<" ">"] @punctuation.bracket)
