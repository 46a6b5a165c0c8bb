[
  (equation)
  (sort_section)
  (cons_section)
  (map_section)
  (var_section)
  (eqn_section)
  (glob_section)
] @fold
