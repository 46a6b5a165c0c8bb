//! Systems on which a rewriting easily goes wrong, each with its right result, and systems that ask for endless work.

use crate::{Subject, mcrl2};
use fes_ide::{ActionKind, Refusal, TextRange, span};
use fes_syntax::Dialect;

/// The result of the action with these words in its title must have `expected` in it, and the same answer.
fn gives(text: &str, title: &str, expected: &str) {
    let subject = Subject::new(&text.replace(['«', '»'], ""), Dialect::Mcrl2);
    let ranges = match text.find('«').zip(text.find('»')) {
        Some((start, end)) => vec![span(start..end - '«'.len_utf8())],
        None => (0..3).flat_map(|position| subject.analysis.cursors(position)).map(TextRange::empty).collect(),
    };
    let mut actions = ranges.into_iter().flat_map(|range| subject.at(range, ActionKind::ALL));
    let after = subject.after(&actions.find(|action| action.title.contains(title)).expect(title)).text;
    assert!(after.contains(expected), "{after}");
    if mcrl2::is_installed() {
        let [old, new] = [&subject.text, &after].map(|text| mcrl2::compile(text).unwrap());
        if !text.starts_with("pres") {
            assert_eq!(mcrl2::solve(&new), Some(Ok(mcrl2::solve(&old).unwrap().unwrap())), "{after}");
        }
    }
}

#[test]
fn a_conversion_is_no_level_of_the_text() {
    gives("pbes nu X(n: Nat) = val(Nat2Pos(n + 2 * (1 + 2)) == 6); init X(0);", "Simplify", "Nat2Pos(n + 6) == 6");
    gives("pbes nu X(n, k: Nat) = val(n < 40) => X(Int2Nat(n + k), k); init X(0, 1);", "Inline", "X(Int2Nat(n + 1))");
}

#[test]
fn what_mcrl2_would_refuse_gets_another_form() {
    gives("pres nu X = Y(3 > 1); mu Y(c: Bool) = val(1 / 2) * c; init X;", "Unfold Y", "val(1 / 2) * (val(3 > 1))");
    gives(
        "map inc: Nat -> Nat; var n: Nat; eqn inc(n) = n + 1;
         pbes nu X(h: Nat -> Nat, m: Nat) = val((lambda b: Bool. h)(m > 1)(m) > m) && X(h, (m + 1) mod 50); init X(inc, 0);",
        "Inline the parameter h",
        "(f1(m > 1)(m) whr f1 = lambda b: Bool. inc end) > m",
    );
}

#[test]
fn a_comprehension_is_a_constant() {
    let text = "pbes nu X(s: Set(Nat), k: Nat) = val(k in s) && X(s, (k + 1) mod 50); init X({n: Nat | n > 1}, 2);";
    gives(text, "Inline the parameter s", "val(k in { n: Nat | n > 1 }) && X((k + 1) mod 50)");
}

#[test]
fn a_guard_stays_with_what_it_guards() {
    gives("pbes mu X(n: Nat) = forall m: Nat. «val(m < n) => X(m)»; init X(3);", "Extract", "val(m < n) => X1(n, m);");
    gives(
        "pbes mu X(b: Bool) = exists n: Nat. Y(n) && val(b); mu Y(n: Nat) = val(n > 5); init X(false);",
        "Simplify",
        "val(b) && (exists n: Nat. Y(n))",
    );
    gives(
        "sort D = struct a | b;
         pbes nu X(l: List(D), d: D) = val(l == []) || val(d == a) && X(tail(l), head(tail(l))); init X([a, a], a);",
        "Instantiate the parameter d",
        "nu X_a(l: List(D)) = val(l == []) || X(tail(l), head(tail(l)));",
    );
}

#[test]
fn a_partial_argument_is_tested_where_it_always_has_a_value() {
    let text = "pbes nu X(l: List(Nat)) = val(l != []) => Y(head(l), tail(l));
                mu Y(h: Nat, t: List(Nat)) = val(h > 0) && X(t); init X([1, 2]);";
    gives(text, "Instantiate the parameter h", "val(head(l) == 1) && Y_1(tail(l))");
}

#[test]
fn a_value_that_takes_more_text_is_no_simplification() {
    let subject = Subject::new("pbes nu X(t: Set(Nat)) = val(1 in t * {n: Nat | n < 2}); init X({1});", Dialect::Mcrl2);
    assert!(subject.at(span(8..8), &[ActionKind::Simplify]).is_empty());
    let nested: String =
        (1..12).map(|at| format!("exists m{at}: Nat. val(m{at} == m{0} + m{0}) && ", at - 1)).collect();
    let subject = Subject::new(&format!("pbes nu X(m0: Nat) = {nested}val(m11 > 0); init X(0);"), Dialect::Mcrl2);
    let simplified = subject.after(&subject.at(span(8..8), &[ActionKind::Simplify])[0]);
    assert!(simplified.text.len() < 2 * subject.text.len(), "{}", simplified.text);
}

#[test]
fn a_glob_keeps_the_terms_of_its_sort() {
    let text = "sort D; map d0: D; k: Nat; glob g: D; pbes nu X(d: D) = X(g); nu Y = X(d0) && val(k > 0); init X(g);";
    gives(text, "with the data", "sort D; map d0: D; glob g: D;");
}

/// The action is not offered at `place`, and hover there says `reason`.
fn withholds(text: &str, place: &str, kind: ActionKind, reason: &str) {
    let (subject, start) = (Subject::new(text, Dialect::Mcrl2), text.find(place).unwrap());
    let range = span(start..start + place.len());
    assert!(subject.at(range, &[kind]).is_empty());
    let notes = subject.analysis.hover(range.start()).unwrap().notes.join("\n");
    assert!(notes.contains(reason), "{notes}");
}

#[test]
fn hover_says_why_a_lawful_action_has_no_text() {
    for padding in [0, 100_000] {
        let text = format!(
            "map f: Nat -> Nat; f: Nat -> Bool; pbes nu X = Y(f(0)) %{}\n && X; nu Y(n: Nat) = val(n == n); init X;",
            "-".repeat(padding)
        );
        withholds(&text, "Y(f(0))", ActionKind::Unfold, "mCRL2 would not accept");
    }
    let text =
        "pbes nu X = forall n: Nat. val(n < 3) => Y(n); nu Y(n: Nat) = forall m: Nat. val(m < n) => Y(m); init X;";
    withholds(text, "Y(n)", ActionKind::Unfold, "pbessolve would not end");
    withholds(text, "val(n < 3)", ActionKind::Extract, "pbessolve needs it here");
    let text = "pbes nu X(n: Nat) = Y(n) || val(n == 0); nu Y(k: Nat) = exists j: Nat. val(j * k > 5); init X(0);";
    withholds(text, "Y(n)", ActionKind::Unfold, "put that first");
    withholds(
        &text.replace("||", &format!("%{}\n||", "-".repeat(100_000))),
        "Y(n)",
        ActionKind::Unfold,
        "put that first",
    );
    gives(&text.replace("Y(n) || val(n == 0)", "val(n == 0) || Y(n)"), "Unfold Y", "val(n == 0) || (exists j");
    let text = "pbes nu X(l: List(Nat)) = Y(head(l)) && val(l != []);
                mu Y(k: Nat) = forall i: Nat. val(i < k) => X([i]); init X([]);";
    withholds(text, "Y(head(l))", ActionKind::Unfold, "put that first");
    for body in ["(val(m < 2) => Y(m)) && Y(7)", "Y(if(m < 2, m, 2))"] {
        let text = format!("pbes nu X = forall m: Nat. {body}; nu Y(k: Nat) = Y(k); init X;");
        let (subject, start) = (Subject::new(&text, Dialect::Mcrl2), text.find(body).unwrap());
        assert!(subject.at(span(start..start + body.len()), &[ActionKind::Extract]).is_empty());
        assert!(subject.analysis.hover(14.into()).unwrap().notes[0].contains("to end the search"));
    }
}

#[test]
fn the_copies_of_an_equation_that_calls_itself_count_towards_the_limit() {
    let values: Vec<String> = (0..32).map(|index| format!("c{index}")).collect();
    let calls: Vec<String> = (0..1200).map(|index| format!("X(f(n), n + {index})")).collect();
    let text = format!(
        "sort D = struct {}; map f: Nat -> D; var k: Nat; eqn f(k) = if(k > 1, c0, c1);
         pbes nu X(d: D, n: Nat) = val(d != c3) && {}; init X(c0, 0);",
        values.join(" | "),
        calls.join(" && ")
    );
    let subject = Subject::new(&text, Dialect::Mcrl2);
    let cursor = text.find("d: D").unwrap();
    let action = subject.at(span(cursor..cursor), &[ActionKind::Instantiate]).remove(0);
    assert!(
        matches!(subject.analysis.try_edits(&action), Err(Refusal::Unsupported(reason)) if reason.contains("16 MB"))
    );
}

#[test]
fn work_that_grows_faster_than_the_text_is_cut_off() {
    let listed = |count: usize, each: &dyn Fn(usize) -> String, separator: &str| {
        (0..count).map(each).collect::<Vec<_>>().join(separator)
    };
    let many_conditions = format!(
        "map l: List(Nat); eqn l = [{}]; pbes nu X(k, j: Nat) = {} && X(k + 1, (j + 1) mod 30); init X(0, 0);",
        listed(3000, &|index| index.to_string(), ", "),
        listed(3000, &|index| format!("val(j + {index} in l)"), " && ")
    );
    let doubling = format!(
        "pbes {} nu X60(t: List(Nat)) = val(#t > 3); init X0([1]);",
        listed(60, &|index| format!("nu X{index}(t: List(Nat)) = val(#t > 0) && X{}(t ++ t);", index + 1), "\n")
    );
    let many_parameters = format!(
        "pbes nu X({}: Bool) = X({}); init X({});",
        listed(20_000, &|index| format!("p{index}"), ", "),
        listed(20_000, &|index| format!("p{index}"), ", "),
        listed(20_000, &|_| "true".to_owned(), ", ")
    );
    for text in [many_conditions, doubling, many_parameters] {
        let subject = Subject::new(&text, Dialect::Mcrl2);
        let cursors = subject.analysis.cursors(0);
        assert!(cursors.len() < 300 && subject.analysis.hover(cursors[2]).is_some());
        assert!(!subject.at(TextRange::empty(cursors[2]), ActionKind::ALL).is_empty());
        assert!(!subject.analysis.reduce().unwrap().steps.is_empty());
    }
}
