[
  (query)
  (equation)
] @fold
