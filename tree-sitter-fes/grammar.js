// One grammar for mCRL2's PBES and PRES text and for the paper's notation. It accepts their union,
// with the items of a file in any order; the server says what a dialect forbids.

const IMPLIES = choice('=>', '→');
const OR = choice('||', '∨');
const AND = choice('&&', '∧');
const NOT = choice('!', '¬');
const QUANTIFIER = choice('forall', 'exists', '∀', '∃');

// Each table lists levels from weakest to tightest as [name, associativity, operator].
const CONNECTIVES = [
  ['implies', prec.right, IMPLIES],
  ['or', prec.right, OR],
  ['and', prec.right, AND],
];
const REAL_OPERATORS = [['plus', prec.right, '+'], ...CONNECTIVES, ['times', prec.right, '*']];
const DATA_OPERATORS = [
  ...CONNECTIVES,
  ['equals', prec.left, choice('==', '!=')],
  ['compares', prec.left, choice('<', '<=', '>', '>=', 'in')],
  ['cons', prec.right, '|>'],
  ['snoc', prec.left, '<|'],
  ['concat', prec.left, '++'],
  ['plus', prec.left, choice('+', '-')],
  ['divides', prec.left, choice('/', 'div', 'mod')],
  ['times', prec.left, choice('*', '.')],
];

const WHERE = 1;
const BINDER = 2;
const FIRST_OPERATOR = 3;
const PREFIX = 20;
const POSTFIX = 21;

const separated = (rule, separator = ',') => seq(rule, repeat(seq(separator, rule)));
const bracketed = (rule) => seq('(', rule, ')');

/** What may follow an operator of the given level: an operand, or a binder that ends with the level. */
const operandAt = ($, family, level) =>
  choice($[`_${family}_operand`], alias($[`_${family}_binder_${level}`], $.binder));

/**
 * The operator rules of one family of expressions. In mCRL2 a binder that is the operand of an
 * operator ends at the first weaker operator, so every level has a binder rule of its own.
 */
function operatorRules(family, operators, keywords) {
  const binder = (level, associate, precedence) => ($) =>
    associate(
      precedence,
      seq(field('keyword', keywords), $.variables, '.', field('body', operandAt($, family, level))),
    );
  const rules = {
    [`_${family}_binder_top`]: binder('top', prec.right, BINDER),
    [`_${family}_binder_prefix`]: binder('prefix', prec.right, PREFIX),
    [`_${family}_binary`]: ($) =>
      choice(
        ...operators.map(([level, associate, operator], index) =>
          associate(
            FIRST_OPERATOR + index,
            seq(
              field('left', $[`_${family}_operand`]),
              field('operator', operator),
              field('right', operandAt($, family, level)),
            ),
          ),
        ),
      ),
  };
  operators.forEach(([level, associate], index) => {
    rules[`_${family}_binder_${level}`] = binder(level, associate, FIRST_OPERATOR + index);
  });
  return rules;
}

const prefixed = ($, family, operator) =>
  prec.right(PREFIX, seq(operator, field('operand', operandAt($, family, 'prefix'))));

const equationWith = ($, body) =>
  prec.right(
    seq($.sign, field('name', $.identifier), optional($.parameters), '=', field('body', body), optional(';')),
  );

const item = ($) =>
  choice(
    $.sort_section,
    $.cons_section,
    $.map_section,
    $.var_section,
    $.eqn_section,
    $.glob_section,
    'pbes',
    $.equation,
    $.pres_section,
    $.init,
  );

module.exports = grammar({
  name: 'fes',

  word: ($) => $.identifier,
  extras: ($) => [/[\s\uFEFF]/, $.comment, $._never],

  // See src/scanner.c. The last two are no tokens: as an extra, `_never` makes the scanner run in every
  // state, and `_recovering` is in no rule, so it is valid only during error recovery.
  externals: ($) => ['mu', 'nu', 'μ', 'ν', 'init', $._never, $._recovering],

  // These start an item, so a half-typed item cannot swallow the next.
  reserved: {
    global: () => ['mu', 'nu', 'init', 'pbes', 'pres', 'sort', 'cons', 'map', 'var', 'eqn', 'glob'],
  },

  rules: {
    source_file: ($) => choice($.cadp_text, repeat(item($))),

    // CADP's files end in `.bes` too. An editor that goes by names alone injects their grammar here.
    cadp_text: () => /(\(\*|block[\s(])(.|\n)*/,

    sort_section: ($) => seq('sort', repeat1($.sort_declaration)),
    cons_section: ($) => seq('cons', repeat1(seq($.declaration, ';'))),
    map_section: ($) => seq('map', repeat1(seq($.declaration, ';'))),
    var_section: ($) => seq('var', repeat1(seq($.variables, ';'))),
    glob_section: ($) => seq('glob', repeat1(seq($.variables, ';'))),
    eqn_section: ($) => seq('eqn', repeat1($.rewrite_rule)),
    pres_section: ($) => prec.right(seq('pres', repeat(alias($._real_equation, $.equation)))),

    sort_declaration: ($) =>
      seq(
        choice(separated(field('name', $.identifier)), seq(field('name', $.identifier), '=', field('sort', $._sort))),
        ';',
      ),
    declaration: ($) => seq(separated(field('name', $.identifier)), ':', field('sort', $._sort)),
    variables: ($) => separated($.declaration),
    parameters: ($) => bracketed($.variables),
    rewrite_rule: ($) =>
      seq(
        optional(seq(field('condition', $._data), '->')),
        field('left', $._data),
        '=',
        field('right', $._data),
        ';',
      ),

    equation: ($) => equationWith($, $._formula),
    _real_equation: ($) => equationWith($, $._real),
    sign: () => choice('mu', 'nu', 'μ', 'ν'),
    init: ($) => seq('init', $.instance, optional(';')),

    _sort: ($) =>
      choice(
        $.builtin_sort,
        alias($.identifier, $.sort_name),
        $.container_sort,
        $.struct_sort,
        $.function_sort,
        $.product_sort,
        alias($._sort_group, $.group),
      ),
    builtin_sort: () => choice('Bool', 'Pos', 'Nat', 'Int', 'Real'),
    container_sort: ($) => seq(field('container', choice('List', 'Set', 'Bag', 'FSet', 'FBag')), bracketed($._sort)),
    function_sort: ($) => prec.right(1, seq($._sort, '->', $._sort)),
    product_sort: ($) => prec.left(2, seq($._sort, '#', $._sort)),
    _sort_group: ($) => bracketed($._sort),
    struct_sort: ($) => prec.right(seq('struct', separated($.constructor, '|'))),
    constructor: ($) =>
      seq(
        field('name', $.identifier),
        optional(bracketed(separated($.projection))),
        optional(seq('?', field('recogniser', $.identifier))),
      ),
    projection: ($) => seq(optional(seq(field('name', $.identifier), ':')), field('sort', $._sort)),

    _formula: ($) => operandAt($, 'formula', 'top'),
    _formula_operand: ($) =>
      choice(
        $.boolean,
        $.instance,
        $.val,
        $.modality,
        alias($._formula_group, $.group),
        alias($._formula_unary, $.unary),
        alias($._formula_binary, $.binary),
      ),
    _formula_group: ($) => bracketed($._formula),
    _formula_unary: ($) => prefixed($, 'formula', field('operator', NOT)),
    ...operatorRules('formula', CONNECTIVES, QUANTIFIER),
    modality: ($) =>
      prefixed($, 'formula', choice(seq('[', $._action, ']'), seq('<', $._action, '>'), seq('⟨', $._action, '⟩'))),
    _action: ($) => field('action', choice($.identifier, $.label, $.boolean, $.action)),
    // With data, as a multi-action, or negated.
    action: ($) => choice($._compound_action, seq(NOT, choice($.identifier, $.label, $.boolean, $._compound_action))),
    _compound_action: ($) =>
      seq($.identifier, choice($.arguments, $._further_action), repeat($._further_action)),
    _further_action: ($) => seq('|', $.identifier, optional($.arguments)),
    instance: ($) => seq(field('name', $.identifier), optional($.arguments)),
    arguments: ($) => bracketed(separated($._data)),
    val: ($) => seq('val', bracketed($._data)),

    _real: ($) => operandAt($, 'real', 'top'),
    _real_operand: ($) =>
      choice(
        $.boolean,
        $.instance,
        $.val,
        $.real_function,
        alias($._real_group, $.group),
        alias($._real_unary, $.unary),
        alias($._real_binary, $.binary),
      ),
    _real_group: ($) => bracketed($._real),
    // As weak as `*`: `-val(2) * X` negates the product, since `-val(2)` is no factor.
    _real_unary: ($) =>
      prec.right(
        FIRST_OPERATOR + REAL_OPERATORS.length - 1,
        seq(field('operator', '-'), field('operand', operandAt($, 'real', 'times'))),
      ),
    ...operatorRules('real', REAL_OPERATORS, choice('inf', 'sup', 'sum')),
    real_function: ($) =>
      choice(
        seq(field('keyword', choice('eqinf', 'eqninf')), bracketed($._real)),
        seq(field('keyword', choice('condsm', 'condeq')), bracketed(seq($._real, ',', $._real, ',', $._real))),
      ),

    _data: ($) => operandAt($, 'data', 'top'),
    _data_operand: ($) =>
      choice(
        $.identifier,
        $.number,
        $.boolean,
        $.list,
        $.set,
        $.bag,
        $.comprehension,
        $.application,
        $.update,
        $.where,
        alias($._data_group, $.group),
        alias($._data_unary, $.unary),
        alias($._data_binary, $.binary),
      ),
    _data_group: ($) => bracketed($._data),
    _data_unary: ($) => prefixed($, 'data', field('operator', choice(NOT, '-', '#'))),
    ...operatorRules('data', DATA_OPERATORS, choice(QUANTIFIER, 'lambda')),
    application: ($) => prec(POSTFIX, seq(field('function', $._data_operand), $.arguments)),
    update: ($) => prec(POSTFIX, seq($._data_operand, '[', $._data, '->', $._data, ']')),
    where: ($) => prec.left(WHERE, seq(field('body', $._data), 'whr', separated($.assignment), 'end')),
    assignment: ($) => seq(field('name', $.identifier), '=', field('value', $._data)),
    list: ($) => seq('[', optional(separated($._data)), ']'),
    set: ($) => seq('{', optional(separated($._data)), '}'),
    bag: ($) => seq('{', choice(':', separated(seq($._data, ':', $._data))), '}'),
    comprehension: ($) => seq('{', alias($._element, $.declaration), '|', field('body', $._data), '}'),
    _element: ($) => seq(field('name', $.identifier), ':', field('sort', $._sort)),

    boolean: () => choice('true', 'false', '⊤', '⊥'),
    identifier: () => /[A-Za-z_][A-Za-z_0-9']*/,
    number: () => /0|[1-9][0-9]*/,
    label: () => /"[^"\r\n]*"/,
    comment: () => /%[^\r\n]*/,
  },

  // `{ x: S` starts a comprehension or a bag; only the `|` tells.
  conflicts: ($) => [
    [$._data_operand, $._element],
  ],
});
