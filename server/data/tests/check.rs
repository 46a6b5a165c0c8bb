//! The type checker through the crate's public interface.

use fastrand::Rng;
use fes_data::{CheckMemo, Declarations, Predicate, Purpose, Sort, Use, check_item, check_rules};
use fes_syntax::{Code, Dialect, Item, Kind, Language, Problem};
use std::sync::Arc;

const LANGUAGE: Language = Language { dialect: Dialect::Mcrl2, real: false };
const DATA: &str = "sort D = struct d | e(p: Nat)?is_e; L = List(D);
    map f: Nat -> Nat; f: Int -> Int; f: Bool # Bool -> Bool; k: Pos; glob g: D;";

fn declarations(text: &str) -> Declarations {
    Declarations::new(&Item::parse_all(text, Dialect::Mcrl2).iter().collect::<Vec<_>>())
}

/// The one equation there is, `X`, takes a Nat and a Bool.
fn check(item: &Item, purpose: Purpose<'_>, declarations: &Declarations) -> fes_data::Checked<fes_data::Body> {
    let parameters: Arc<[Sort]> = [Sort::Nat, Sort::Bool].into();
    let predicates = |name: &str| (name == "X").then_some(Predicate { index: 0, parameters: Some(&parameters) });
    check_item(declarations, purpose, item.skeleton().root().unwrap(), false, &predicates)
}

fn equation(formula: &str) -> Item {
    Item::parse(format!("nu X(n: Nat, b: Bool) = {formula};"), LANGUAGE)
}

#[test]
fn an_expression_has_the_narrowest_sort_that_fits() {
    let cases = [
        ("1", "Pos"),
        ("n + k", "Pos"),
        ("n - 1", "Int"),
        ("f(k)", "Nat"),
        ("f(-k)", "Int"),
        ("1 / 2", "Real"),
        ("[1, 0]", "List(Nat)"),
        ("[]", "List(_)"),
        ("{g, e(1)}", "FSet(D)"),
        ("{m: Nat | m}", "Bag(Nat)"),
        ("lambda l: L. #l", "List(D) -> Nat"),
        ("if(b, n, -1)", "Int"),
        ("m whr m = is_e(g) end", "Bool"),
    ];
    for (expression, sort) in cases {
        // The variable of a `whr` gets the sort that its value has by itself.
        let item = equation(&format!("val(true whr found = ({expression}) end)"));
        let checked = check_item(&declarations(DATA), Purpose::Terms, item.whole().root().unwrap(), false, &|_| None);
        let found = checked.value.locals.iter().find(|local| local.name == "found").unwrap();
        assert_eq!(found.sort.to_string(), sort, "{expression}");
    }
}

#[test]
fn each_mistake_has_its_code_and_its_place() {
    let cases = [
        ("X(n - 1, b)", Code::TypeMismatch, "n - 1"),
        ("X(n)", Code::ArgumentCount, "X(n)"),
        ("val(m > 0)", Code::UndefinedName, "m"),
        ("val(f(g) > 0)", Code::NoOverload, "f"),
        ("forall v: E. true", Code::UndefinedSort, "E"),
        ("val(exists n: Bool. n)", Code::NameClash, "n"),
        ("forall k: Nat. true", Code::NameClash, "k"),
    ];
    for (formula, code, place) in cases {
        let item = equation(formula);
        let problems = check(&item, Purpose::Terms, &declarations(DATA)).problems;
        let found: Vec<_> = problems.iter().map(|problem| (problem.code, &item.text()[problem.range])).collect();
        assert_eq!(found, [(code, place)], "{formula}");
    }
}

#[test]
fn a_name_stands_for_the_overload_that_its_arguments_choose() {
    let (declarations, item) = (declarations(DATA), equation("val(f(n) > f(-1) && f(b, b))"));
    let uses = check(&item, Purpose::Uses, &declarations).uses.into_iter();
    let sorts = uses.filter_map(|(_, used)| match used {
        Use::Function(index) => Some(declarations.functions[index].sort.to_string()),
        _ => None,
    });
    assert_eq!(sorts.collect::<Vec<_>>(), ["Nat -> Nat", "Int -> Int", "Bool # Bool -> Bool"]);
}

#[test]
fn faulty_declarations_are_reported() {
    let cases = [
        ("sort A = List(A);", Code::InvalidSort),
        ("sort A = struct a(A);", Code::InvalidSort),
        ("map c: Nat; c: Bool;", Code::DuplicateDeclaration),
        ("map max: Nat;", Code::NameClash),
    ];
    for (text, code) in cases {
        assert_eq!(declarations(text).problems.concat().iter().map(|problem| problem.code).collect::<Vec<_>>(), [code]);
    }
}

#[test]
fn a_broken_rule_hides_a_name_only_if_it_may_be_a_declaration() {
    let undefined =
        |text: &str| !check(&equation("val(h > 0)"), Purpose::Terms, &declarations(text)).problems.is_empty();
    assert_eq!(["eqn h = (;", "eqn a = b; mpa h: Nat;", "map h Nat;"].map(undefined), [true, false, false]);
}

/// Mostly well sorted, with names that clash and hide each other.
fn random_text(random: &mut Rng, template: &str, depth: usize) -> String {
    let mut pieces = template.split('$');
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let class = if random.u8(..40) == 0 { *random.choice(&["B", "N"]).unwrap() } else { &piece[..1] };
        let (leaves, compounds): (&[&str], &[&str]) = match if piece.starts_with('F') { "F" } else { class } {
            "F" => (
                &["true", "b"],
                &[
                    "val($B)",
                    "X($N, $B)",
                    "($F && $F)",
                    "(forall v: Nat. $F)",
                    "(exists n: Bool. $F)",
                    "X($N)",
                    "Y($N)",
                    "f($B, $B)",
                ],
            ),
            "B" => (
                &["b", "true"],
                &[
                    "($B && $B)",
                    "($B || $B)",
                    "!$B",
                    "($N < $N)",
                    "(forall v: Nat. $B)",
                    "($B whr v = $N end)",
                    "f($B, $B)",
                ],
            ),
            _ => (&["n", "n", "n", "1", "k", "v"], &["($N + $N)", "if($B, $N, $N)", "f($N)", "p(g)"]),
        };
        let choices = if depth == 0 || random.u8(..8) == 0 { leaves } else { compounds };
        let choice = random.choice(choices).unwrap();
        text += &(random_text(random, choice, depth.saturating_sub(1)) + &piece[1..]);
    }
    text
}

/// One memo serves all, so that a result that is wrongly taken over from another scope, or
/// from other declarations, shows.
#[test]
fn checking_by_holes_finds_what_checking_the_whole_does() {
    let (memo, mut random) = (CheckMemo::default(), Rng::with_seed(1));
    let changes = [
        ("k: Pos", "k: Pos"),
        ("k: Pos", "k: Int"),
        ("k: Pos", "k Pos"),
        ("k: Pos;", ""),
        ("k: Pos", "k, v: Pos"),
        ("g: D", "g: Nat"),
    ];
    let versions = changes.map(|(old, new)| Arc::new(declarations(&DATA.replace(old, new))));
    let variables = Item::parse("var n: Nat; b: Bool;", LANGUAGE);
    let (mut faulty, mut sound) = (0, 0);
    for round in 0..4_000 {
        let declarations = &versions[if round % 40 < 30 { 0 } else { round / 40 % versions.len() }];
        memo.follow(declarations);
        let template =
            if round % 4 == 0 { "eqn $B -> f(n) = $N; f(b, b) = $B;" } else { "nu X(n: Nat, b: Bool) = $F && $F;" };
        let text: Arc<str> = random_text(&mut random, template, 4).into();
        let whole = Item::parse_whole(text.clone(), LANGUAGE);
        let cut = Item::parse_in_pieces(&text, LANGUAGE, random.usize(1..12)).unwrap();
        let findings = |item: &Item, purpose| -> (Vec<Problem>, String) {
            if round % 4 == 0 {
                let (root, previous) = (item.skeleton().root().unwrap(), variables.skeleton().root());
                return (check_rules(declarations, purpose, root, previous).problems, String::new());
            }
            let checked = check(item, purpose, declarations);
            let of_sound = checked.problems.is_empty().then_some((checked.unused_parameters, checked.has_idle_part));
            (checked.problems, format!("{:?} {of_sound:?}", checked.uses))
        };
        let expected = findings(&whole, Purpose::Terms);
        assert_eq!(findings(&cut, Purpose::Holes(&cut, &memo)), expected, "{text}");
        let has_holes = usize::from(cut.skeleton().nodes().any(|node| node.kind() == Kind::Hole));
        *(if expected.0.is_empty() { &mut sound } else { &mut faulty }) += has_holes;
    }
    assert!(faulty > 500 && sound > 500 && memo.count() > 100, "{faulty} {sound}");
}

/// The name stands in a piece inside another, and each version follows one in which all passed.
#[test]
fn a_piece_is_checked_again_when_a_name_deep_in_it_changes_its_meaning() {
    let text = "nu X(n: Nat, b: Bool) = val(b && (b || (b && (forall e: E. c > 0))));";
    let (item, memo) = (Item::parse_in_pieces(&text.into(), LANGUAGE, 1).unwrap(), CheckMemo::default());
    let versions = [
        ("sort E; map c: Nat;", None),
        ("sort E; map c: Bool;", Some(Code::TypeMismatch)),
        ("sort E; map c Nat;", None),
        ("sort E;", Some(Code::UndefinedName)),
        ("sort E E; map c: Nat;", None),
        ("map c: Nat;", Some(Code::UndefinedSort)),
        ("sort E; map c: Nat; d: E;", None),
        ("sort E; map c: Nat; e: E;", Some(Code::NameClash)),
    ];
    for (data, expected) in versions {
        let declarations = Arc::new(declarations(data));
        let problems = check(&item, Purpose::Holes(&item, memo.follow(&declarations)), &declarations).problems;
        assert_eq!(problems.first().map(|problem| problem.code), expected, "{data}");
    }
}
