//! Items that are large enough to be read in pieces.

use crate::Subject;
use fastrand::Rng;
use fes_ide::{ActionKind, Analysis, Code, Document, Format, TextRange, span};

fn operand(index: usize) -> String {
    format!(
        "(forall e{index}: D. val(!(state == {index} && (busy || e{index} != first) && (count_of(queue, e{index}) < 3 || state + 1 > {index} * state) \
         && (exists other: D. other != e{index} && other in queue && count_of(tail(queue), other) == {index})))\n  \
         || Step((state + {index}) mod 7, if(busy && state > {index}, e{index} |> queue, tail(queue) ++ [first]), !busy, idle))"
    )
}

/// A section of rules and an equation, of some 10 KB each.
fn system() -> String {
    let rules: String = (0..150)
        .map(|index| {
            format!("  count_of([], first) == {index} -> weight({index}, d) = if(d == first, {index}, 0); % rule\n")
        })
        .collect();
    let operands: Vec<String> = (1..=30).map(operand).collect();
    format!(
        "sort D = struct first | second;\nmap count_of: List(D) # D -> Nat; weight: Nat # D -> Nat;\nvar d: D;\neqn\n{rules}\
         pbes nu Step(state: Nat, queue: List(D), busy: Bool, idle: Bool) =\n{};\nmu Stop(unused: Nat) = Step(0, [], true, true);\ninit Stop(0);\n",
        operands.join("\n  && ")
    )
}

/// All that a keystroke brings up to date, around a place.
fn seen(analysis: &Analysis, place: TextRange) -> String {
    let (diagnostics, graph) = (analysis.diagnostics(), analysis.graph());
    format!("{diagnostics:?} {graph:?} {:?} {:?}", analysis.highlights(place), analysis.inlay_hints(place))
}

#[test]
fn edits_inside_large_items_end_in_the_state_of_a_fresh_open() {
    let insertions = [
        "(",
        ")",
        "(",
        ")",
        "[",
        ";",
        "%",
        "\n",
        " ",
        "1",
        "x",
        ", ",
        " && ",
        "forall state: Bool. ",
        "exists busy: Nat. ",
        "(lambda queue: Nat. ",
        " nu Y = ",
    ];
    let (mut random, mut text) = (Rng::with_seed(1), system());
    let mut document = Document::new(&text, Format::Mcrl2);
    let (mut undo, mut codes): (Vec<(usize, usize, String)>, Vec<Code>) = Default::default();
    for _ in 0..700 {
        let (start, length, inserted) = undo.pop_if(|_| random.u8(..5) < 3).unwrap_or_else(|| {
            let from = random.usize(..text.len());
            // Mostly at a bracket or a binder, where it changes the most.
            let start = random
                .choice(["(", ")", "Bool", ": D", "val", ""])
                .and_then(|mark| text[from..].find(mark))
                .map_or(from, |at| from + at);
            let length = random.usize(..2).min(text.len() - start);
            let inserted = if length == 0 || random.bool() { random.choice(insertions).unwrap() } else { "" };
            undo.push((start, inserted.len(), text[start..start + length].to_owned()));
            (start, length, inserted.to_owned())
        });
        text.replace_range(start..start + length, &inserted);
        document.edit(span(start..start + length), &inserted);
        let place = span(start.saturating_sub(300)..text.len().min(start + 300));
        assert_eq!(
            seen(&document.analysis(), place),
            seen(&Document::new(&text, Format::Mcrl2).analysis(), place),
            "{text}"
        );
        codes.extend(document.analysis().errors().iter().map(|error| error.code));
    }
    assert!([Code::Syntax, Code::TypeMismatch, Code::UndefinedName].iter().all(|code| codes.contains(code)));
}

#[test]
fn the_features_see_inside_the_holes() {
    let Subject { text, analysis } = Subject::unsolved(&system(), Format::Mcrl2);
    let at = |words: &str| fes_ide::offset(text.find(words).unwrap());
    let hints: Vec<String> = analysis
        .diagnostics()
        .into_iter()
        .filter(|hint| hint.code == Code::UnusedParameter)
        .map(|hint| hint.message)
        .collect();
    assert_eq!((analysis.errors(), hints), (vec![], vec!["the parameter `unused` is not used".to_owned()]));
    assert_eq!(analysis.hover(at("other) == 17")).unwrap().code, "other: D");
    assert_eq!(analysis.definition(at("d == first, 99")).unwrap().start(), at("d: D;"));
    assert_eq!(analysis.references(at("weight:")).len(), 151);
    assert_eq!(analysis.rename(at("busy: Bool"), "active").unwrap().len(), text.matches("busy").count());
    assert!(analysis.completions(at("e21 |>")).items.iter().any(|item| item.label == "e21"));
    let around = TextRange::at(at("Step((state + 12)"), 40.into());
    assert_eq!(analysis.inlay_hints(around).iter().map(|hint| &*hint.label).collect::<Vec<_>>(), ["state:", "queue:"]);
    let all = analysis.highlights(span(0..text.len()));
    let inside = |highlights: Vec<fes_ide::Highlight>| {
        highlights.into_iter().filter(|token| around.contains_range(token.range)).collect::<Vec<_>>()
    };
    assert!(inside(all.clone()).len() > 8 && inside(all) == inside(analysis.highlights(around)));
}

#[test]
fn simplify_is_offered_just_if_something_can_go_however_deep() {
    let simplified = |text: &str| {
        let subject = Subject::unsolved(text, Format::Mcrl2);
        subject.actions(0).iter().find(|action| action.kind == ActionKind::Simplify).map(|action| subject.after(action))
    };
    // Too long to be rewritten on trial.
    let text = system().replace("Bool) =\n", &format!("Bool) ={}\n", " ".repeat(8_000)));
    assert_eq!(simplified(&text), None);
    for (old, new) in [
        ("other != e17", "!!(other != e17)"),
        ("other != e17", "if(true, other != e17, busy)"),
        ("other: D. other != e17", "other, spare: D. other != e17"),
        ("\n  && (forall e17", "\n  && true\n  && (forall e17"),
    ] {
        assert!(simplified(&text.replace(old, new)).as_ref() == Some(&text), "{new}");
    }
}

#[test]
fn a_large_unfolding_is_sound_without_being_checked() {
    let subject = Subject::unsolved(&system(), Format::Mcrl2);
    let unfold = subject.actions(0).into_iter().find(|action| action.kind == ActionKind::Unfold).unwrap();
    let after = subject.after(&unfold);
    assert_eq!(
        (after.matches("|| Step(").count(), Subject::unsolved(&after, Format::Mcrl2).errors()),
        (30 * 30, vec![])
    );
}
