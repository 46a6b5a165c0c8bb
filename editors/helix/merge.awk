# Reads the user's languages.toml, and prints it with the languages and grammars of ours in the marked block.
# The server's table stands outside that block and is the user's: it only gets the keys that it lacks.
# The environment has the two files in OURS and THEIRS, and the grammars' folder in FOLDER.

function complain(message) { print message | "cat >&2" }

function fail(reason) {
  complain(ENVIRON["THEIRS"] " " reason)
  has_failed = 1
  exit 1
}

function bare(line) {
  sub(/#.*/, "", line)
  gsub(/[ \t\r"']/, "", line)
  return line
}

function key(line) {
  sub(/=.*/, "", line)
  return bare(line)
}

function print_server_keys(    number) {
  for (number = 1; number <= server_keys; number++)
    if (!(key(server_key[number]) in has_key)) print server_key[number]
}

function print_block() {
  if (!has_server) {
    print SERVER
    print_server_keys()
    print ""
  }
  printf "# BEGIN fes (its installer replaces these lines)\n%s# END fes\n", block
}

BEGIN {
  SERVER = "[language-server.fes]"
  while ((getline line <ENVIRON["OURS"]) > 0) {
    if (line ~ /^source = / && split(line, parts, "tree-sitter-fes")) line = parts[1] ENVIRON["FOLDER"] parts[2]
    is_ours[line] = 1
    if (block != "" || line ~ /^\[\[/) block = block line "\n"
    else if (line ~ /=/) server_key[++server_keys] = line
  }
}

/^# BEGIN fes/ {
  if (is_marked) fail("has the line '# BEGIN fes' twice; remove one block and run this again.")
  is_marked = is_inside = is_replaced = 1
  next
}

is_inside && /^# END fes/ {
  is_inside = is_replaced = 0
  place = kept
  next
}

bare($0) ~ /^\[\[?[a-z]/ {
  table = bare($0)
  # A server's table inside the block is moved out of it.
  is_replaced = is_inside && table !~ /^\[language-server/
  if (table == SERVER && has_server++) fail("defines the server fes twice; join the two tables and run this again.")
}

is_replaced {
  if (!($0 in is_ours) && $0 !~ /^source = /) dropped = dropped "\n  " $0
  next
}

{
  lines[++kept] = $0
  if (table == SERVER) has_key[key($0)] = 1
  if ((table key($0)) ~ /^(\[language-server\]|language-server\.)fes(\.|$)/) has_server = 1
}

END {
  if (has_failed) exit 1
  if (is_inside) fail("lacks the line '# END fes'; put it back and run this again.")
  if (!is_marked) {
    if (kept && lines[kept] != "") lines[++kept] = ""
    place = kept
  }
  if (!place) print_block()
  for (number = 1; number <= kept; number++) {
    print lines[number]
    if (bare(lines[number]) == SERVER) print_server_keys()
    if (number == place) print_block()
  }
  if (dropped != "") complain("These lines stood in the marked block, and are replaced:" dropped)
}
