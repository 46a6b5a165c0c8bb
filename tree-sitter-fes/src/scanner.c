// Keeps a half-typed equation from swallowing the next one.
//
// tree-sitter's error recovery may skip any token, except one that changes the state of the
// external scanner. So where the word that starts an item is unexpected, this scanner supplies it
// with a change of state. Everywhere else it leaves the text to the generated lexer.

#include "tree_sitter/alloc.h"
#include "tree_sitter/parser.h"

#include <string.h>

// In the order of `externals` in grammar.js.
enum Token { MU, NU, GREEK_MU, GREEK_NU, INIT, NONE, RECOVERING };

static bool is_name_character(int32_t c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_' || c == '\'';
}

static enum Token read_token(TSLexer *lexer) {
  const int32_t first = lexer->lookahead;
  if (first == 0x3BC || first == 0x3BD) {
    lexer->advance(lexer, false);
    return first == 0x3BC ? GREEK_MU : GREEK_NU;
  }
  char word[6] = {0};
  for (size_t length = 0; length < sizeof word - 1 && is_name_character(lexer->lookahead); length++) {
    word[length] = (char)lexer->lookahead;
    lexer->advance(lexer, false);
  }
  return !strcmp(word, "mu") ? MU : !strcmp(word, "nu") ? NU : !strcmp(word, "init") ? INIT : NONE;
}

bool tree_sitter_fes_external_scanner_scan(void *state, TSLexer *lexer, const bool *valid) {
  while (lexer->lookahead == ' ' || lexer->lookahead == '\t' || lexer->lookahead == '\n' || lexer->lookahead == '\r') {
    lexer->advance(lexer, true);
  }
  const enum Token token = read_token(lexer);
  if (token == NONE || (valid[token] && !valid[RECOVERING])) {
    return false;
  }
  *(char *)state ^= 1;
  lexer->result_symbol = (TSSymbol)token;
  return true;
}

void *tree_sitter_fes_external_scanner_create(void) { return ts_calloc(1, 1); }

void tree_sitter_fes_external_scanner_destroy(void *state) { ts_free(state); }

unsigned tree_sitter_fes_external_scanner_serialize(const void *state, char *buffer) {
  buffer[0] = *(const char *)state;
  return 1;
}

void tree_sitter_fes_external_scanner_deserialize(void *state, const char *buffer, unsigned length) {
  *(char *)state = length > 0 ? buffer[0] : 0;
}
