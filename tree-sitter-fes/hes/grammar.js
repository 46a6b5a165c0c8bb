// MuVal's `.hes` files. Formulas and terms are one kind of expression here, and any operand may go
// without brackets; the server says what MuVal forbids, and how to mend it.

// From weakest to tightest, as [associativity, operator].
const CONNECTIVES = [
  [prec.left, '<=>'],
  [prec.right, '=>'],
  [prec.left, choice('\\/', 'or')],
  [prec.left, choice('/\\', 'and')],
];
const QUOTIENTS = ['/', 'div', 'ediv', 'tdiv', 'fdiv', 'cdiv'];
const REMAINDERS = ['%', 'mod', 'erem', 'rem', 'trem', 'frem', 'crem'];
const TERM_OPERATORS = [
  [prec.left, choice('=', '!=', '<', '<=', '>', '>=', '<.', '<=.', '>.', '>=.')],
  [prec.left, choice('+', '-', '+.', '-.')],
  [prec.left, choice('*', '*.', '/.', ...QUOTIENTS, ...REMAINDERS)],
];

const QUANTIFIER = 1;
const NOT = QUANTIFIER + CONNECTIVES.length + 1;
const MINUS = NOT + TERM_OPERATORS.length + 1;

/** The rules of a table of operators, whose levels all lie above `floor`. */
const infix = ($, table, floor) =>
  table.map(([associate, operator], level) =>
    associate(
      floor + level + 1,
      seq(field('left', $._expression), field('operator', operator), field('right', $._expression)),
    ),
  );

const prefix = ($, level, operator) => prec(level, seq(field('operator', operator), field('operand', $._expression)));

module.exports = grammar({
  name: 'hes',
  extras: ($) => [/[ \t\r\n\uFEFF]/, $.comment],
  word: ($) => $.identifier,

  rules: {
    source_file: ($) =>
      seq(repeat($.datatypes), optional(seq(optional($.query), choice('s.t.', 'where'), repeat($.equation)))),

    // A command of SMT-LIB, which has its own names and comments.
    datatypes: ($) => seq('(', choice('declare-datatypes', 'declare-datatype'), repeat($._element), ')'),

    _element: ($) => choice($.symbol, $.list, alias(/;[^\r\n]*/, $.comment)),

    list: ($) => seq('(', repeat($._element), ')'),

    symbol: () => /[^\s();|]+|\|[^|]*\|/,

    query: ($) => $._expression,

    equation: ($) =>
      seq(
        field('name', $.identifier),
        repeat($.binding),
        ':',
        $.sort,
        field('sign', choice('=mu', '=nu')),
        field('body', $._expression),
        ';',
      ),

    binding: ($) => seq('(', field('name', $.identifier), ':', field('sort', choice($.sort, alias($.identifier, $.sort))), ')'),

    sort: () => choice('int', 'bool', 'real'),

    _expression: ($) => choice($._atom, $.application, $.unary, $.binary, $.quantifier),

    _atom: ($) => choice($.identifier, $.boolean, $.integer, $.decimal, $.brackets),

    brackets: ($) => seq('(', $._expression, ')'),

    application: ($) => seq(field('name', $.identifier), choice(seq('(', ')'), repeat1(field('argument', $._atom)))),

    unary: ($) => choice(prefix($, NOT, choice('not', '!')), prefix($, MINUS, choice('-', '-.', 'abs.'))),

    binary: ($) => choice(...infix($, CONNECTIVES, QUANTIFIER), ...infix($, TERM_OPERATORS, NOT)),

    quantifier: ($) =>
      prec.right(
        QUANTIFIER,
        seq(field('keyword', choice('forall', 'exists')), repeat($.binding), '.', field('body', $._expression)),
      ),

    boolean: () => choice('true', 'false', 'tt', 'ff'),

    integer: () => /0|[1-9][0-9]*/,

    decimal: () => /(0|[1-9][0-9]*)\.[0-9]*|real\(-?[0-9]+(\/[0-9]+)?\)/,

    identifier: () => /[A-Za-z_#][A-Za-z0-9_'#@]*/,

    comment: () => token(choice(/\/\/[^\r\n]*/, /\/\*[^*]*\*+([^/*][^*]*\*+)*\//)),
  },
});
