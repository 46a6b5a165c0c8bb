// CADP's Boolean equation systems, for the editors. The server has a reader of its own for them.

const chain = ($, operator) => seq($._atom, repeat1(seq(field('operator', operator), $._atom)));

module.exports = grammar({
  name: 'cadp',
  extras: ($) => [/[\s\uFEFF]/, $.comment],

  rules: {
    source_file: ($) => repeat($.block),

    block: ($) =>
      seq(
        'block',
        field('sign', choice('mu', 'nu')),
        field('name', $.block_name),
        optional('unique'),
        optional(seq('mode', $.number)),
        'is',
        repeat($.equation),
        'end',
        'block',
      ),

    equation: ($) => seq(field('name', $.variable), '=', field('body', choice($._atom, $.conjunction, $.disjunction))),

    conjunction: ($) => chain($, 'and'),

    disjunction: ($) => chain($, 'or'),

    _atom: ($) => choice($.boolean, $.variable),

    boolean: () => choice('true', 'false'),

    variable: () => /X[0-9]+(_[0-9]+)?/,

    block_name: () => /B[0-9]+/,

    number: () => /[0-9]+/,

    comment: () => /\(\*[^*]*\*+([^)*][^*]*\*+)*\)/,
  },
});
