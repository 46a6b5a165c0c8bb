[
  (equation) (rewrite_rule) (sort_declaration)
  (sort_section) (cons_section) (map_section) (var_section) (eqn_section) (glob_section)
  (group) (arguments) (parameters) (val) (list) (set) (bag) (comprehension)
] @indent

[")" "]" "}"] @outdent
