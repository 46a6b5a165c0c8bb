; Without its optional `;` an equation would end after every operand, and the next line jump back.
(equation ";") @indent
(equation body: (instance name: (MISSING identifier))) @indent

[
  (rewrite_rule) (sort_declaration)
  (sort_section) (cons_section) (map_section) (var_section) (eqn_section) (glob_section)
  (group) (arguments) (parameters) (val) (list) (set) (bag) (comprehension)
] @indent

[")" "]" "}"] @outdent
