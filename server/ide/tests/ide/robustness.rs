//! Odd, broken and huge input.

use crate::Subject;
use crate::exercise::exercise;
use fastrand::Rng;
use fes_ide::{Code, Document, Format, span};

const PIECES: [&str; 44] = [
    "mu ",
    "nu ",
    "μ",
    "X",
    "Y",
    "Z",
    " = ",
    " = ",
    " && ",
    " || ",
    "=>",
    "!",
    "(",
    ")",
    ";",
    ";",
    "\n",
    "\n",
    "\r\n",
    "\r",
    " ",
    "%",
    "% c\n",
    "\"",
    "pbes ",
    "pres ",
    "init ",
    "sort ",
    "map ",
    "var ",
    "eqn ",
    "D",
    ": Nat",
    ", ",
    "val",
    "forall b: Bool. ",
    "[a]",
    "true",
    "1",
    "😀",
    "\u{C}",
    "\u{2028}",
    "’",
    "m",
];

fn mutate(random: &mut Rng, text: &str) -> (std::ops::Range<usize>, String) {
    let start = text.floor_char_boundary(random.usize(..=text.len()));
    let longest = random.choice([0, 0, 1, 2, 10, text.len() / 3]).unwrap();
    let inserted = (0..random.usize(..3)).map(|_| random.choice(PIECES).unwrap()).collect();
    (start..text.floor_char_boundary(start + random.usize(..=longest)), inserted)
}

#[test]
fn mutated_examples_break_nothing() {
    let mut random = Rng::with_seed(std::env::var("FES_TEST_SEED").map_or(1, |seed| seed.parse().unwrap()));
    for name in ["buffer.pbes", "dice.pres", "game.pg", "gauss.fes", "modal.fes", "self-unfold.fes"] {
        let original =
            std::fs::read_to_string(format!("{}/../../examples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        for _ in 0..150 {
            let (range, inserted) = mutate(&mut random, &original);
            exercise(&[&original[..range.start], &inserted, &original[range.end..]].concat());
        }
    }
}

#[test]
fn tiny_inputs_break_nothing() {
    ["", "%", "nu", "ν X", "\u{FEFF}", "0", "\""].into_iter().for_each(exercise);
}

#[test]
fn edits_end_in_the_state_of_a_fresh_open() {
    for (seed, equations, edits) in [(1, 0, 1500), (2, 8, 1500), (3, 900, 150)] {
        let mut random = Rng::with_seed(seed);
        let equation = |index: usize| {
            format!("{} X{index} = X{};{}", ["mu", "nu"][index % 2], index / 2, [" ", "\n", " % nu\n"][index % 3])
        };
        let original: String = (0..equations).map(equation).collect();
        let mut text = original.clone();
        let mut document = Document::new(&text, Format::Paper);
        for _ in 0..edits {
            let (range, mut inserted) = mutate(&mut random, &text);
            if text.len() < original.len() / 2 {
                inserted = original.clone();
            }
            text.replace_range(range.clone(), &inserted);
            document.edit(span(range), &inserted);
            let (edited, fresh) = (document.analysis(), Document::new(&text, Format::Paper).analysis());
            assert!(
                edited.diagnostics() == fresh.diagnostics()
                    && edited.graph() == fresh.graph()
                    && usize::from(edited.size()) == text.len(),
                "{text:.300}"
            );
        }
    }
}

#[test]
fn a_chain_of_two_hundred_thousand_operands() {
    let subject = Subject::new(
        &format!(
            "pbes mu X = Y{} && X; nu Y = val(true{}); init X;",
            " && Y".repeat(200_000),
            " && true".repeat(200_000)
        ),
        Format::Mcrl2,
    );
    assert_eq!(subject.solution(), [("X".to_owned(), false), ("Y".to_owned(), true)]);
    let simplify = subject.actions(0).into_iter().find(|action| action.title.starts_with("Simplify")).unwrap();
    assert!(subject.after(&simplify).starts_with("pbes mu X = Y && X;"));
    assert!(subject.formatted().lines().all(|line| line.len() <= 100));
}

#[test]
fn an_error_deep_in_a_long_formula_is_found_exactly() {
    for (before, after) in [(0, 9_000), (700, 2_000), (9_000, 9_000), (9_000, 0)] {
        let head = format!("nu X = {}", "X && ".repeat(before));
        let errors = Subject::unsolved(&format!("{head}){}", " && X".repeat(after)), Format::Paper).analysis.errors();
        assert_eq!(
            (errors[0].range.start().into(), errors[0].message.as_str()),
            (head.len(), "expected a formula, found `)`")
        );
    }
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_beyond() {
    let shapes =
        [("(", "X", ")"), ("!!", "X", ""), ("true => ", "X", ""), ("forall b: Bool. ", "X", ""), ("[a]", "X", "")];
    let data = [("(", "1", ")"), ("1 + ", "1", ""), ("succ(", "1", ")"), ("", "1", " whr x = 1 end")];
    let nest =
        |(open, core, close): (&str, &str, &str), depth| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let systems = |depth| {
        shapes
            .map(|shape| nest(shape, depth))
            .into_iter()
            .chain(data.map(|shape| format!("X && val(({}) > 0)", nest(shape, depth))))
    };
    for body in systems(2_400) {
        let subject = Subject::new(&format!("nu X = {body};"), Format::Paper);
        assert_eq!(subject.errors(), [""; 0], "{body:.40}");
        assert!(!subject.actions(0).is_empty() && subject.formatted().contains("nu X ="));
    }
    for body in systems(100_000).chain(["(".repeat(100_000)]) {
        let errors = Subject::new(&format!("nu X = {body};"), Format::Paper).analysis.errors();
        assert_eq!(errors.iter().map(|error| error.code).collect::<Vec<_>>(), [Code::LimitExceeded], "{body:.40}");
    }
}
