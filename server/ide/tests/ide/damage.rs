//! Every feature on a damaged text of a format that is read whole.

use crate::Subject;
use fastrand::Rng;
use fes_ide::{ActionOptions, Budget, Control, Document, Format, TextRange, apply_edits, offset, span};

pub fn damaged(random: &mut Rng, text: &str, pieces: &[&str]) -> String {
    (0..random.usize(1..4)).fold(text.to_owned(), |mut text, _| {
        let start = text.floor_char_boundary(random.usize(..=text.len()));
        let end = text.floor_char_boundary(start + random.choice([0, 0, 1, 2, 10, text.len()]).unwrap());
        text.replace_range(start..end, if random.bool() { random.choice(pieces).unwrap() } else { "" });
        text
    })
}

pub fn exercise(text: &str, format: Format) {
    let (analysis, all) = (Document::new(text, format).analysis(), span(0..text.len()));
    let budget = Budget { states: 50, time: std::time::Duration::from_millis(5), ..Budget::UNLIMITED };
    let is_sound = analysis.errors().is_empty();
    for problem in analysis.diagnostics() {
        assert!(text.get(std::ops::Range::<usize>::from(problem.range)).is_some(), "{problem:?}");
        assert!(!problem.message.contains("cannot be read"), "the grammar refuses what has no misfit: {text}");
    }
    assert!(analysis.highlights(all).windows(2).all(|pair| pair[0].range.end() <= pair[1].range.start()), "{text}");
    drop((
        analysis.folds(),
        analysis.graph(),
        analysis.outline("", 100),
        analysis.inlay_hints(all),
        analysis.summary(),
    ));
    let converted = analysis.convert(Format::Mcrl2, None, &budget, &Control::NONE);
    assert!(!matches!(converted, Err(fes_ide::Refusal::Unsupported(_))), "{text}\n{converted:?}");
    let cursors = text.char_indices().map(|(at, _)| at).step_by(text.len() / 12 + 1).chain([text.len()]).map(offset);
    for cursor in cursors {
        drop((analysis.hover(cursor), analysis.references(cursor), analysis.completions(cursor)));
        drop((analysis.signature_help(cursor), analysis.dependents(cursor), analysis.rename(cursor, "k")));
        assert!(analysis.selections(cursor).windows(2).all(|pair| pair[1].contains_range(pair[0])), "{text}");
        for range in [TextRange::empty(cursor), TextRange::new(cursor, all.end())] {
            for action in analysis.actions(range, &ActionOptions::new(true)) {
                let after = apply_edits(
                    text,
                    &analysis
                        .try_edits(&action)
                        .unwrap_or_else(|refusal| panic!("{}: {refusal:?} in\n{text:.3000}", action.title)),
                );
                if is_sound && action.problem.is_none() {
                    assert_eq!(
                        Subject::unsolved(&after, format).errors(),
                        [""; 0],
                        "{}\n{text}\n{after}",
                        action.title
                    );
                }
            }
        }
    }
}
