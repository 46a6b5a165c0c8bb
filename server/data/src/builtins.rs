//! The built-in functions and operators with their signatures.

use crate::{Builtin, Container, Sort};
use fes_syntax::Tok;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Signatures are written `domain:result`, a letter a sort, the narrowest first. `b P N I R` are
/// Bool and the numbers. `T` is any one sort, and `L S s G g` are its List, Set, FSet, Bag and FBag.
const TABLE: &[(&str, Builtin, &str)] = &[
    ("!", Builtin::Not, "b:b S:S"),
    ("=>", Builtin::Implies, "bb:b"),
    ("if", Builtin::If, "bTT:T"),
    ("==", Builtin::Equal, "TT:b"),
    ("!=", Builtin::NotEqual, "TT:b"),
    ("<", Builtin::Less, "TT:b"),
    ("<=", Builtin::LessEqual, "TT:b"),
    (">", Builtin::Greater, "TT:b"),
    (">=", Builtin::GreaterEqual, "TT:b"),
    ("+", Builtin::Plus, "PP:P PN:P NP:P NN:N II:I RR:R ss:s SS:S gg:g GG:G"),
    ("-", Builtin::Minus, "PP:I NN:I II:I RR:R ss:s sS:s SS:S gg:g gG:g GG:G"),
    ("-", Builtin::Negate, "P:I N:I I:I R:R"),
    ("*", Builtin::Times, "PP:P NN:N II:I RR:R ss:s sS:s Ss:s SS:S gg:g gG:g Gg:g GG:G"),
    ("/", Builtin::Divide, "PP:R NN:R II:R RR:R"),
    ("div", Builtin::Div, "NP:N IP:I"),
    ("mod", Builtin::Mod, "NP:N IP:N"),
    ("exp", Builtin::Exp, "PN:P NN:N IN:I RI:R"),
    ("sqrt", Builtin::Sqrt, "N:N"),
    ("min", Builtin::Min, "PP:P NN:N II:I RR:R"),
    ("max", Builtin::Max, "PP:P PN:P NP:P NN:N PI:P IP:P NI:N IN:N II:I RR:R"),
    ("abs", Builtin::Abs, "I:N R:R"),
    ("succ", Builtin::Succ, "P:P N:P I:I R:R"),
    ("pred", Builtin::Pred, "P:N N:I I:I R:R"),
    ("floor", Builtin::Floor, "R:I"),
    ("ceil", Builtin::Ceil, "R:I"),
    ("round", Builtin::Round, "R:I"),
    ("Pos2Nat", Builtin::Convert, "P:N"),
    ("Pos2Int", Builtin::Convert, "P:I"),
    ("Pos2Real", Builtin::Convert, "P:R"),
    ("Nat2Pos", Builtin::Convert, "N:P"),
    ("Nat2Int", Builtin::Convert, "N:I"),
    ("Nat2Real", Builtin::Convert, "N:R"),
    ("Int2Pos", Builtin::Convert, "I:P"),
    ("Int2Nat", Builtin::Convert, "I:N"),
    ("Int2Real", Builtin::Convert, "I:R"),
    ("Real2Pos", Builtin::Convert, "R:P"),
    ("Real2Nat", Builtin::Convert, "R:N"),
    ("Real2Int", Builtin::Convert, "R:I"),
    ("in", Builtin::In, "TL:b Ts:b TS:b Tg:b TG:b"),
    ("#", Builtin::Size, "L:N s:N g:N"),
    ("|>", Builtin::Cons, "TL:L"),
    ("<|", Builtin::Snoc, "LT:L"),
    ("++", Builtin::Concat, "LL:L"),
    (".", Builtin::ElementAt, "LN:T"),
    ("head", Builtin::Head, "L:T"),
    ("tail", Builtin::Tail, "L:L"),
    ("rhead", Builtin::RHead, "L:T"),
    ("rtail", Builtin::RTail, "L:L"),
    ("count", Builtin::Count, "Tg:N TG:N"),
    ("pick", Builtin::Pick, "s:T g:T"),
    ("Set2Bag", Builtin::Set2Bag, "S:G"),
    ("Bag2Set", Builtin::Bag2Set, "G:S"),
];

/// Each name with its overloads, in which `Sort::Unknown` stands for `T`.
static OVERLOADS: LazyLock<FxHashMap<&str, Vec<(Builtin, Sort)>>> = LazyLock::new(|| {
    let mut overloads: FxHashMap<&str, Vec<_>> = FxHashMap::default();
    for &(name, builtin, signatures) in TABLE {
        for (domain, result) in signatures.split(' ').filter_map(|signature| signature.split_once(':')) {
            let domain: Vec<Sort> = domain.bytes().map(sort_of_letter).collect();
            overloads
                .entry(name)
                .or_default()
                .push((builtin, Sort::function(domain, sort_of_letter(result.as_bytes()[0]))));
        }
    }
    overloads
});

fn sort_of_letter(letter: u8) -> Sort {
    match letter {
        b'b' => Sort::Bool,
        b'P' => Sort::Pos,
        b'N' => Sort::Nat,
        b'I' => Sort::Int,
        b'R' => Sort::Real,
        b'L' => Container::List.of(Sort::Unknown),
        b'S' => Container::Set.of(Sort::Unknown),
        b's' => Container::FSet.of(Sort::Unknown),
        b'G' => Container::Bag.of(Sort::Unknown),
        b'g' => Container::FBag.of(Sort::Unknown),
        _ => Sort::Unknown,
    }
}

impl Builtin {
    /// Its word or symbol, but for an update. That of a conversion follows from the sorts of its operand and result.
    pub fn name(self, operand: &Sort, result: &Sort) -> &'static str {
        if let Some(token) = self.token() {
            return token.spelling();
        }
        let conversion = if self == Builtin::Convert { format!("{operand}2{result}") } else { String::new() };
        let own = TABLE.iter().find(|(name, builtin, _)| *builtin == self && name.starts_with(&conversion));
        own.map_or("", |(name, ..)| name)
    }

    /// Nothing unless it is an operator.
    pub fn token(self) -> Option<Tok> {
        static TOKENS: LazyLock<FxHashMap<Builtin, Tok>> = LazyLock::new(|| {
            let token = |name: &str| Tok::symbol(name).or_else(|| Tok::keyword(name));
            let operators = TABLE.iter().filter_map(|&(name, builtin, _)| Some((builtin, token(name)?)));
            operators.chain([(Builtin::And, Tok::And), (Builtin::Or, Tok::Or)]).collect()
        });
        TOKENS.get(&self).copied()
    }
}

pub(crate) fn overloads(name: &str) -> &'static [(Builtin, Sort)] {
    OVERLOADS.get(name).map_or(&[], Vec::as_slice)
}

/// The built-in functions that are called by name.
pub fn builtin_names() -> impl Iterator<Item = &'static str> {
    TABLE.iter().map(|entry| entry.0).filter(|name| fes_syntax::is_name(name))
}

/// Each overload of each built-in function and operator, with its name.
pub fn builtins() -> impl Iterator<Item = (&'static str, Builtin, &'static Sort)> {
    OVERLOADS.iter().flat_map(|(&name, overloads)| overloads.iter().map(move |(builtin, sort)| (name, *builtin, sort)))
}

/// The signatures of a built-in function or operator; none for any other name.
pub fn builtin_signatures(name: &str) -> impl Iterator<Item = &'static Sort> + use<> {
    overloads(name).iter().map(|(_, sort)| sort)
}
