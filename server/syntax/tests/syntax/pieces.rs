//! An item that is read in pieces against the same item read whole.

use crate::{PAPER, REAL};
use fastrand::Rng;
use fes_syntax::{Item, Kind, Language, TextRange, touch};
use std::sync::Arc;

const SAMPLES: [(&str, Language); 4] = [
    (
        "nu X(n: Nat, f: (Nat # Nat) -> Bool) = (forall d: struct a(x: Nat) | b, l: List(Nat). val % why (\n \
         (!(n > 0 && (f(n, (1)) || n in (l))) || X(if((a || b), 1, 2), (lambda p, q: Nat. p > 0 && q > 0)))) \
         && [a](<\"b)\">(X(0, f) || b && forall c: Bool. c || b)) && val({k: (Nat) | (k > 0 && b)} == g[(1) -> (2)](3)) \
         && val((a => x whr x = (b && c) end && (c)));",
        PAPER,
    ),
    ("mu X(n: Nat) = (val((1 / 2)) * (X(n + (1)) + condsm((X(n)), val(n), (sup b: Bool. val((b && b))))));", REAL),
    (
        "eqn f(n, (m)) = if((n > 0 && m > 0), [g(n)], []); % a; b\n (c) -> g(0) = {1: (2)}; h = (lambda n: Nat. n);",
        PAPER,
    ),
    ("ν X = (Y ∧ (Z ∨ val\u{A0}(b))) ∧ X’(1 − (2)) ∧ (val(a@b))", PAPER),
];
const INSERTIONS: [&str; 22] = [
    "(",
    ")",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ";",
    ":",
    ".",
    " && ",
    "val",
    " x ",
    "%",
    "\n",
    "\"",
    " forall v: D. ",
    "!",
    "1",
    " tau ",
];

fn mutants() -> impl Iterator<Item = (Arc<str>, Language, usize)> {
    let mut random = Rng::with_seed(1);
    (0..6_000).map(move |round| {
        let (sample, language) = SAMPLES[round % SAMPLES.len()];
        let mut text = sample.to_owned();
        for _ in 0..random.usize(..3) {
            let start = text.floor_char_boundary(random.usize(4..=text.len()));
            let end = text.floor_char_boundary(start + random.usize(..2));
            text.replace_range(start..end, if random.bool() { "" } else { random.choice(INSERTIONS).unwrap() });
        }
        (text.into(), language, random.usize(1..12))
    })
}

#[test]
fn pieces_give_the_same_tree_and_the_same_first_error() {
    let (mut sound, mut damaged) = (0, 0);
    for (text, language, smallest) in mutants() {
        let whole = Item::parse_whole(text.clone(), language);
        let Some(cut) = Item::parse_in_pieces(&text, language, smallest) else { continue };
        assert_eq!((cut.is_damaged(), cut.code_end()), (whole.is_damaged(), whole.code_end()), "{text}");
        let mut expected = whole.problems().to_vec();
        expected.sort_by_key(|problem| problem.range.start());
        if whole.is_damaged() {
            // Other problems may differ: a mended equation is not read on, and no piece after a faulty one is.
            let first = |item: &Item| {
                let errors = item.problems().iter().filter(|problem| problem.message.starts_with("expected"));
                errors.filter(|error| !error.message.contains("keyword")).map(|error| error.range.start()).min()
            };
            let is_mended = |item: &Item| {
                item.problems()
                    .iter()
                    .any(|problem| problem.code.name() == "missing-val" || problem.message.contains("goes on"))
            };
            assert!(
                is_mended(&whole) || is_mended(&cut) || first(&cut) == first(&whole),
                "{text}\n{:?}\n{expected:?}",
                cut.problems()
            );
            damaged += 1;
        } else {
            assert_eq!(cut.problems(), expected, "{text}");
            assert!(cut.whole() == whole.whole(), "{text}");
            sound += usize::from(cut.skeleton() != whole.whole());
        }
    }
    assert!(sound > 1_000 && damaged > 1_000, "{sound} {damaged}");
}

#[test]
fn opening_a_place_leaves_holes_only_elsewhere() {
    let (text, language) = SAMPLES[0];
    let item = Item::parse_in_pieces(&text.into(), language, 1).unwrap();
    for token in item.whole().tokens() {
        let place = TextRange::empty(token.start());
        let tree = item.opened(place);
        let holes: Vec<TextRange> =
            tree.nodes().filter(|node| node.kind() == Kind::Hole).map(|hole| hole.range()).collect();
        assert!(tree.tokens().contains(token) && !holes.is_empty() && !holes.iter().any(|&hole| touch(hole, place)));
    }
}
