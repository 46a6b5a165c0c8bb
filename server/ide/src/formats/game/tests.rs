use super::read::{read, successor_ranges};
use super::write::write;
use crate::formats::scan::mutations;
use crate::testing::fixture;
use crate::{Budget, Code, Control, Format, Problem, apply_edits};

const SPARSE: &str = "\u{feff}parity 9;\r\nstart 4;\r9 10 1 4, 9 \"a; % b\";\n\n4  3 0 9,\n 4; 7 0 0 7";
const SPREAD: &str = "% 1 2 3 4;\nparity\n1; % two\n0\n2 % 5\n0\n1 % 7, 8\n, 0\n\"a\"\n;\n1 1\n1 0;% end";

fn printed(text: &str) -> String {
    write(&read(text).unwrap().game)
}

fn located<'a>(text: &'a str, problems: &'a [Problem]) -> Vec<(&'a str, &'a str)> {
    problems.iter().map(|problem| (&text[problem.range], &*problem.message)).collect()
}

#[test]
fn gaps_labels_and_line_ends() {
    let expected = "parity 9;\nstart 4;\n9 10 1 4,9 \"a; % b\";\n4 3 0 9,4;\n7 0 0 7;\n";
    assert_eq!(printed(SPARSE), expected);
    assert_eq!(printed(expected), expected);
    assert_eq!(
        read(SPARSE)
            .unwrap()
            .spans
            .first()
            .map(|it| [it.number, it.priority, it.successors])
            .unwrap()
            .map(|range| &SPARSE[range]),
        ["9", "10", "4, 9"]
    );
}

#[test]
fn comments_and_nodes_over_several_lines() {
    assert_eq!(printed(SPREAD), "parity 1;\n0 2 0 1,0 \"a\";\n1 1 1 0;\n");
    let list = &SPREAD[read(SPREAD).unwrap().spans[0].successors];
    assert_eq!(successor_ranges(list).into_iter().map(|range| &list[range]).collect::<Vec<_>>(), ["1", "0"]);
    let converted = fixture(SPREAD).0.convert(Format::Mcrl2, None, &Budget::UNLIMITED, &Control::NONE).unwrap();
    assert_eq!(
        converted.result,
        "% 1 2 3 4;\n% two\n% 5\n% 7, 8\npbes nu X0 = X1 || X0; % a\n     % end\n     mu X1 = X0;\ninit X0;\n"
    );
}

#[test]
fn the_last_definition_counts() {
    let text = "0 4 0 1;\n1 7 1 0, 9;\n2 0 0 2;\n1 6 1 0;";
    assert_eq!(printed(text), "parity 2;\n0 4 0 1;\n2 0 0 2;\n1 6 1 0;\n");
    let (analysis, _) = fixture(text);
    let warnings: Vec<_> = analysis.diagnostics().into_iter().filter(|it| it.code == Code::OverriddenNode).collect();
    assert_eq!(warnings.iter().map(|warning| warning.range).collect::<Vec<_>>(), [crate::span(9..10)]);
    assert_eq!(
        (analysis.variable_at(12.into()), analysis.variable_at(32.into())),
        (None, analysis.variable_named("1"))
    );
    let minimised = apply_edits(text, &analysis.minimise().unwrap().edits);
    assert_eq!(minimised, "0 0 0 1;\n1 7 1 0, 9;\n2 0 0 2;\n1 0 1 0;");
}

#[test]
fn the_start_is_named_where_tools_disagree() {
    let solved = |text: &str| {
        let solved = fixture(text).0.solver(None).unwrap().solve(&Budget::UNLIMITED, &Control::NONE).unwrap();
        format!("{} {}", solved.result, solved.notes.join(" "))
    };
    assert_eq!(solved("0 0 0 0; 1 1 0 1;"), "true ");
    assert_eq!(solved("start 0; 1 1 0 1; 0 0 0 0;"), "true ");
    assert_eq!(
        solved("1 1 0 1; 0 0 0 0;"),
        "true The game has no `start`, so the answer is for node 0; mCRL2 takes node 1, which is listed first."
    );
    assert_eq!(
        solved("5 0 0 5; 2 0 0 2; 5 1 0 5;"),
        "false The game has no `start`, so the answer is for node 5, which is listed first."
    );
}

#[test]
fn every_bad_statement_is_located() {
    let text = "start 8;\n0 1 2 0;\n1 1 0;\n2 1 0 1, 9;\n3 é\n4 99999999999 0 4;\n5 0 0 5 \"x\n6 0 0 6\n9999 0 0 6;\n7 0 0\n\
        10 0 0 7;\n11\n0 x\n10;\n12 0 0 11 % 13\n, 14;";
    assert_eq!(
        located(text, &read(text).err().unwrap()),
        [
            ("8", "there is no node 8"),
            ("2", "an owner is 0 (even) or 1 (odd)"),
            ("1", "node 1 has no successor"),
            ("9", "there is no node 9"),
            ("é", "expected a priority, found `é`"),
            ("99999999999", "a priority can be at most 4294967295"),
            ("", "expected `\"`, found the end of the line"),
            ("", "expected `;`, found the end of the line"),
            ("7", "node 7 has no successor"),
            ("x", "expected an owner, found `x`"),
            ("14", "there is no node 14"),
        ]
    );
    assert_eq!(located("% c", &read("% c").err().unwrap()), [("", "expected a node, found the end of the file")]);
}

#[test]
fn a_damaged_game_is_read_or_located() {
    for text in mutations(SPARSE).chain(mutations(SPREAD)) {
        match read(&text) {
            Ok(found) => assert_eq!(printed(&write(&found.game)), write(&found.game)),
            Err(problems) => {
                assert!(problems.iter().any(Problem::is_error), "{text}");
                assert!(
                    problems.iter().all(|problem| text.get(std::ops::Range::<usize>::from(problem.range)).is_some()),
                    "{text}"
                );
            }
        }
    }
}
