//! Files that are cut, damaged, of another kind, deep or enormous.

use super::random;
use super::terms::*;
use crate::{Error, is_compiled, to_text};
use expect_test::expect;

const LIMIT: usize = 256 << 20;

fn refusal(bytes: &[u8]) -> String {
    to_text(bytes, LIMIT).unwrap_err().to_string()
}

#[test]
fn no_text_is_taken_for_a_compiled_file() {
    let texts: [&[u8]; 5] = [b"", b"\0", b"pbes mu X = X;", b"\0p\0b\0e\0s", b"\xfe\xff\0p"];
    assert!(!texts.into_iter().any(is_compiled));
    assert!(is_compiled(&File::of(truth(true)).bytes()));
}

#[test]
fn every_cut_is_reported_as_one() {
    let bytes = random::file(1, 3).bytes();
    for length in 2..bytes.len() {
        assert_eq!(to_text(&bytes[..length], LIMIT), Err(Error::Cut), "{length} bytes");
    }
}

#[test]
fn other_versions_and_kinds_are_named() {
    let marked = |version: u16, marker: &str| {
        let mut writer = Writer::new(version);
        writer.put(name(marker));
        refusal(&writer.finish())
    };
    let messages = [
        marked(0x8305, "parameterised_boolean_equation_system"),
        marked(0x8309, "parameterised_boolean_equation_system"),
        marked(0x8308, "linear_process_specification"),
        marked(0x8307, "labelled_transition_system"),
        marked(0x8308, "something"),
    ];
    expect![[r#"
        this file has version 8305 of mCRL2's compiled format, and fes reads 8306 to 8308; print its text with the `pbespp` of the release that wrote it
        this file has version 8309 of mCRL2's compiled format, and fes reads 8306 to 8308; print its text with the `pbespp` of the release that wrote it
        this compiled file holds a linear process, not an equation system; `lps2pbes --formula=FILE.mcf` makes one of it
        this compiled file holds a transition system, not an equation system; `lts2pbes --formula=FILE.mcf` makes one of it
        this compiled file holds other data of mCRL2, not an equation system"#]].assert_eq(&messages.join("\n"));
}

#[test]
fn nonsense_is_refused() {
    let alias = |of: &str, definition: &str| term("SortRef", &[sort(of), sort(definition)]);
    let files = [
        File::of(name("Mu")),
        File::of(op("!", &[truth(true), truth(true)], "Bool")),
        File::of(apply(var("b", "Bool"), &[truth(true)])),
        File::of(apply(symbol("!", "Bool->Bool"), &[instance("X", &[])])),
        File::of(op("@sqrt_whr1", &[word(1)], "Bool")),
        File::of(symbol("\u{1b}[2J", "Bool")),
        File::of(term("PBESForall", &[list(&[truth(true)]), truth(true)])),
        File { aliases: vec![alias("A", "List(B)"), alias("B", "A")], ..File::of(truth(true)) },
    ];
    expect![[r#"
        this compiled file is damaged: an expression is expected; generate it again
        this compiled file uses `!`, which it does not declare and which has no notation in mCRL2's text
        this compiled file is damaged: a function has the wrong arguments; generate it again
        this compiled file is damaged: a data expression is expected; generate it again
        this compiled file uses `@sqrt_whr1`, which it does not declare and which has no notation in mCRL2's text
        this compiled file uses `\u{1b}[2J`, which it does not declare and which has no notation in mCRL2's text
        this compiled file is damaged: a variable is expected; generate it again
        this compiled file is damaged: a sort is defined by itself; generate it again"#]]
    .assert_eq(&files.map(|file| refusal(&file.bytes())).join("\n"));
}

#[test]
fn lengths_are_not_trusted() {
    let mut long_name = Writer::new(0x8308);
    long_name.bits(0, 2);
    long_name.integer(u64::MAX);
    assert_eq!(to_text(&long_name.finish(), LIMIT), Err(Error::Cut));

    let mut many_sorts = Writer::new(0x8308);
    many_sorts.put(name("parameterised_boolean_equation_system"));
    many_sorts.count(u64::MAX);
    assert!(matches!(to_text(&many_sorts.finish(), LIMIT), Err(Error::Damaged(_))));

    let mut repeated = Writer::new(0x8308);
    (0..2).for_each(|_| repeated.packet(1, name("x")));
    assert_eq!(to_text(&repeated.finish(), LIMIT), Err(Error::Damaged("a term is stored twice")));
}

#[test]
fn a_small_file_with_an_enormous_text_is_refused() {
    let doubled = |leaf: T, join: &dyn Fn(T) -> T| (0..200).fold(leaf, |half, _| join(half));
    let sum = doubled(var("n", "Nat"), &|half| op("+", &[half, half], "Nat"));
    let wide = doubled(sort("Nat"), &|half| arrow(&[half], half));
    let files = [
        File::of(doubled(instance("X", &[]), &|half| term("PBESAnd", &[half, half]))),
        File::of(instance("Y", &[sum])),
        File { globals: vec![term("DataVarId", &[name("f"), wide])], ..File::of(truth(true)) },
    ];
    for file in files {
        assert_eq!(to_text(&file.bytes(), LIMIT), Err(Error::TooLarge { limit: LIMIT }));
    }
}

#[test]
fn the_limit_is_exact() {
    let file = random::file(2, 20);
    let length = file.text().len();
    assert!(to_text(&file.bytes(), length).is_ok());
    assert_eq!(to_text(&file.bytes(), length - 1), Err(Error::TooLarge { limit: length - 1 }));
}

/// Each tail of a list of 20,000 elements is used by itself.
#[test]
fn shared_tails_are_not_copied() {
    let with_tails = |element: T, user: &dyn Fn(T) -> T| {
        let (mut tail, mut formula) = (list(&[]), truth(true));
        for _ in 0..20_000 {
            tail = term("<list_constructor>", &[element, tail]);
            formula = term("PBESAnd", &[user(tail), formula]);
        }
        to_text(&File::of(formula).bytes(), LIMIT)
    };
    let instances = with_tails(nat(1), &|tail| term("PropVarInst", &[name("Y"), tail]));
    assert_eq!(instances, Err(Error::TooLarge { limit: LIMIT }));
    assert_eq!(with_tails(var("n", "Nat"), &|tail| term("PBESExists", &[tail, truth(true)])), Err(Error::TooLong));
}

#[test]
fn an_endless_number_is_refused() {
    let number = (0..5000).fold(pos(1), |high, _| op("@concat_digit", &[high, word(7)], "Pos"));
    assert_eq!(to_text(&File::of(instance("Y", &[number])).bytes(), LIMIT), Err(Error::TooLong));
}

#[test]
fn depth_takes_no_stack() {
    const DEPTH: usize = 20_000;
    let nested = |leaf: T, wrap: &dyn Fn(T) -> T| (0..DEPTH).fold(leaf, |inner, _| wrap(inner));
    let negations = nested(instance("X", &[]), &|inner| term("PBESNot", &[inner]));
    let numbers = enumeration(&vec![nat(1); DEPTH], "List(Nat)");
    let lists = nested(sort("Nat"), &|inner| term("SortCons", &[name("SortList"), inner]));
    let globals = vec![term("DataVarId", &[name("l"), lists])];
    let bytes = File { globals, ..File::of(term("PBESOr", &[negations, instance("Y", &[numbers])])) }.bytes();
    let thread = std::thread::Builder::new().stack_size(128 << 10);
    let text = thread.spawn(move || to_text(&bytes, LIMIT)).unwrap().join().unwrap().unwrap();
    assert_eq!(["!", "List(", "1"].map(|piece| text.matches(piece).count()), [DEPTH; 3]);
}

#[test]
fn no_flipped_bit_makes_it_panic() {
    let mut rng = fastrand::Rng::with_seed(5);
    let (mut read, mut refused) = (0, 0);
    for seed in 0..10 {
        let original = random::file(seed, 10).bytes();
        for _ in 0..400 {
            let mut bytes = original.clone();
            for _ in 0..rng.usize(1..3) {
                bytes[rng.usize(5..original.len())] ^= 1 << rng.u8(..8);
            }
            match to_text(&bytes, 1 << 20) {
                Ok(_) => read += 1,
                Err(_) => refused += 1,
            }
        }
    }
    assert!(read > 100 && refused > 100, "{read} read, {refused} refused");
}

/// A flipped bit seldom leaves a sound stream, so this applies each symbol to terms of any sort.
#[test]
fn no_ill_typed_term_makes_it_panic() {
    let quoted = include_str!("../read/internal.rs").split('"').filter(|word| word.starts_with('@'));
    let builtins = "! - # + * . |> == in if exp head count Nat2Pos Pos2Real [] {} {:} 7".split(' ');
    let symbols: Vec<&str> = quoted.filter(|word| !word.contains('(')).chain(builtins).collect();
    let sorts =
        ["Bool", "Pos", "Nat", "Real", "@NatPair", "List(Nat)", "FSet(Nat)", "Bag(Nat)", "Nat->Bool", "Nat->Nat"];
    let mut rng = fastrand::Rng::with_seed(6);
    let mut pool: Vec<T> = sorts.iter().map(|of| var("v", of)).collect();
    pool.extend([word(3), truth(true), symbol("{}", "FSet(Nat)"), symbol("{:}", "FBag(Nat)")]);
    let (leaves, mut read) = (pool.len(), 0);
    for _ in 0..20_000 {
        if pool.len() > 4 * leaves {
            pool.truncate(leaves);
        }
        let (function, of) = (rng.choice(&symbols).unwrap(), rng.choice(sorts).unwrap());
        let arguments: Vec<T> = (0..rng.usize(..5)).map(|_| pool[rng.usize(..pool.len())]).collect();
        let expr = if arguments.is_empty() { symbol(function, of) } else { op(function, &arguments, of) };
        if let Ok(text) = to_text(&File::of(instance("Y", &[expr])).bytes(), 300) {
            assert!(!text.contains('@'), "{text}");
            pool.push(expr);
            read += 1;
        }
    }
    assert!(read > 2000, "{read} were read");
}
