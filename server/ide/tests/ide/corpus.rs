//! The corpus that `FES_CORPUS` names.

use crate::{Subject, mcrl2};
use fes_ide::{ActionKind, Budget, Control, Format, apply_edits};
use fes_syntax::{Dialect, Item};

/// Each file's row of `expected.tsv`, with its text.
fn files(folders: &[&str]) -> Vec<(Vec<String>, String)> {
    let mut files = Vec::new();
    for folder in folders.iter().filter_map(|folder| fes_testing::corpus(folder)) {
        let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
        let rows: Vec<Vec<String>> =
            read("expected.tsv").lines().skip(1).map(|row| row.split('\t').map(str::to_owned).collect()).collect();
        assert!(!rows.is_empty());
        files.extend(rows.into_iter().map(|row| (read(&row[0]), row)).map(|(text, row)| (row, text)));
    }
    files
}

const SYSTEMS: [&str; 4] = ["cases", "written", "models", "pres"];

fn accepted() -> impl Iterator<Item = (Vec<String>, String)> {
    files(&SYSTEMS).into_iter().filter(|(row, _)| row[1] == "accepted")
}

fn answer(subject: &Subject) -> String {
    subject.analysis.solver(None).unwrap().solve(&Budget::UNLIMITED, &Control::NONE).unwrap().result.to_string()
}

#[test]
fn check_agrees_with_mcrl2() {
    for (row, text) in files(&SYSTEMS) {
        let errors = Subject::unsolved(&text, Format::Mcrl2).errors();
        assert_eq!(errors.is_empty(), row[1] == "accepted", "{}: {errors:?}", row[0]);
    }
}

#[test]
fn the_pmc_files_get_errors_at_their_mistakes() {
    for (row, text) in files(&["written"]).into_iter().filter(|(row, _)| row[0].starts_with("pmc-")) {
        let errors = Subject::unsolved(&text, Format::Mcrl2).analysis.errors();
        let found: Vec<String> = errors
            .iter()
            .map(|error| format!("{} {}", text[..error.range.end().into()].lines().count(), error.code.name()))
            .collect();
        let expected: &[&str] = match row[0].as_str() {
            "pmc-1.txt" => &["3 syntax-error", "4 type-mismatch", "6 syntax-error"],
            _ => &[
                "1 duplicate-parameter",
                "2 argument-count",
                "3 argument-count",
                "4 argument-count",
                "5 argument-count",
                "5 syntax-error",
                "6 syntax-error",
                "7 argument-count",
            ],
        };
        assert_eq!(found, expected);
    }
}

#[test]
fn no_action_brings_an_error_or_changes_a_known_answer() {
    let asks_mcrl2 = std::env::var_os("FES_TEST_MCRL2").is_some() && mcrl2::is_installed();
    for (row, text) in accepted() {
        let is_small = text.len() < 6_000 && row.len() == 3 && !text.contains("pres ");
        let subject = if is_small && row[2] != "-" {
            Subject::new(&text, Format::Mcrl2)
        } else {
            Subject::unsolved(&text, Format::Mcrl2)
        };
        let actions = (0..subject.analysis.summary().unwrap().equations).flat_map(|position| subject.actions(position));
        // Those on parameters are many, and have a test of their own.
        let others = [
            ActionKind::Approximate,
            ActionKind::RemoveParameter,
            ActionKind::InlineParameter,
            ActionKind::Instantiate,
            ActionKind::Reduce,
        ];
        for action in actions.filter(|action| !others.contains(&action.kind)) {
            let result = Subject::unsolved(&subject.after(&action), Format::Mcrl2);
            assert_eq!(result.errors(), [""; 0], "{}: {}", row[0], action.title);
            if is_small && row[2] != "-" {
                assert_eq!(answer(&result), row[2], "{}: {}", row[0], action.title);
            }
            if asks_mcrl2
                && result.text.len() < 100_000
                && matches!(action.kind, ActionKind::Unfold | ActionKind::Simplify)
            {
                assert_eq!(mcrl2::compile(&result.text).err(), None, "{}: {}", row[0], action.title);
            }
        }
    }
}

fn trees(text: &str) -> Vec<String> {
    let describe = |item: &Item| {
        let nodes = item.whole().nodes();
        nodes
            .map(|node| {
                format!("{:?} {:?} {}", node.kind(), node.token_indices(), &item.text()[node.keyword().range()])
            })
            .collect::<Vec<_>>()
    };
    Item::parse_all(text, Dialect::Mcrl2).iter().flat_map(describe).collect()
}

#[test]
fn formatting_and_converting_keep_the_tree() {
    for (row, text) in accepted() {
        let subject = Subject::unsolved(&text, Format::Mcrl2);
        let formatted = subject.formatted();
        assert!(trees(&formatted) == trees(&text), "{}", row[0]);
        assert!(Subject::unsolved(&formatted, Format::Mcrl2).formatted() == formatted, "{}", row[0]);
        assert!(formatted.lines().all(|line| line.len() < 160 || line.contains('%')), "{}", row[0]);
        let convert = |subject: &Subject, target| {
            subject.analysis.convert(target, None, &Budget::UNLIMITED, &Control::NONE).unwrap().result
        };
        let back = convert(&Subject::unsolved(&convert(&subject, Format::Paper), Format::Paper), Format::Mcrl2);
        assert!(trees(&back) == trees(&text), "{}", row[0]);
    }
}

#[test]
fn games_agree_directly_minimised_and_as_equations() {
    let minimised = |subject: &Subject| {
        Subject::unsolved(
            &apply_edits(&subject.text, &subject.analysis.minimise().unwrap().edits),
            subject.analysis.format(),
        )
    };
    for (row, text) in files(&["games"]) {
        let game = Subject::unsolved(&text, Format::Game);
        let equations = Subject::unsolved(
            &game.analysis.convert(Format::Mcrl2, None, &Budget::UNLIMITED, &Control::NONE).unwrap().result,
            Format::Mcrl2,
        );
        let fewest = minimised(&equations);
        let back = Subject::unsolved(
            &fewest.analysis.convert(Format::Game, None, &Budget::UNLIMITED, &Control::NONE).unwrap().result,
            Format::Game,
        );
        assert_eq!(answer(&back), row[2], "{}", row[0]);
        for subject in [&game, &minimised(&game), &fewest] {
            let solution = subject.solution();
            let first = solution.iter().find(|(name, _)| name == "0" || name == "X0").unwrap().1;
            let found = [
                solution.len().to_string(),
                first.to_string(),
                solution.iter().filter(|(_, won)| *won).count().to_string(),
            ];
            assert_eq!(found, row[1..], "{}", row[0]);
        }
    }
}
