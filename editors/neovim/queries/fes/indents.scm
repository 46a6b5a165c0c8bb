; For nvim-treesitter's 'indentexpr'. The plugin's own needs no parser.

[(equation) (rewrite_rule) (sort_declaration) (group) (arguments) (parameters) (val)] @indent.begin
[(sort_section) (cons_section) (map_section) (var_section) (eqn_section) (glob_section)] @indent.begin
")" @indent.branch @indent.end
[(comment) (ERROR)] @indent.auto
