//! The corpus that `FES_CORPUS` names. With `FES_TEST_MCRL2=1`, mCRL2's tools are the judges too.

use crate::{Subject, mcrl2, rules};
use fes_ide::{ActionKind, Budget, Control};
use fes_syntax::Dialect;

/// Each accepted file's name, its solution if that is known and quickly found, and its text.
fn files() -> Vec<(String, Option<String>, String)> {
    let mut files = Vec::new();
    for folder in ["cases", "written", "models", "pres"].into_iter().filter_map(fes_testing::corpus) {
        let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
        for row in read("expected.tsv")
            .lines()
            .map(|row| row.split('\t').collect::<Vec<_>>())
            .filter(|row| row[1] == "accepted")
        {
            let is_quick = row.get(3).is_none_or(|seconds| seconds.parse::<f64>().is_ok_and(|seconds| seconds < 0.5));
            let answer =
                Some(row[2].to_owned()).filter(|answer| is_quick && answer != "-" && !folder.ends_with("pres"));
            files.push((row[0].to_owned(), answer, read(row[0])));
        }
    }
    files
}

#[test]
fn each_kind_of_action_keeps_the_known_answers() {
    let asks_mcrl2 = std::env::var_os("FES_TEST_MCRL2").is_some() && mcrl2::is_installed();
    for (name, answer, text) in files().into_iter().filter(|(.., text)| text.len() < 30_000) {
        let (subject, mut tried) = (Subject::new(&text, Dialect::Mcrl2), Vec::<ActionKind>::new());
        for action in subject.actions() {
            if tried.iter().filter(|&&kind| kind == action.kind).count() >= if asks_mcrl2 { 3 } else { 1 } {
                continue;
            }
            tried.push(action.kind);
            let result = subject.after(&action);
            let compiled = asks_mcrl2.then(|| {
                mcrl2::compile(&result.text).unwrap_or_else(|error| panic!("{name}: {}: {error}", action.title))
            });
            let Some(answer) = &answer else { continue };
            let solved = result.analysis.solver(None).unwrap().solve(&Budget::UNLIMITED, &Control::NONE);
            assert_eq!(&solved.unwrap().result.to_string(), answer, "{name}: {}", action.title);
            if let Some(theirs) = compiled.and_then(|compiled| mcrl2::solve(&compiled)) {
                assert_eq!(theirs.map(|truth| truth.to_string()).as_ref(), Ok(answer), "{name}: {}", action.title);
            }
        }
    }
}

#[test]
fn only_a_real_contradiction_raises_an_alarm() {
    for (name, _, text) in files() {
        // Some files of one ticket have two rules with one left side, of which one drops the request.
        let expected =
            text.contains("addRequestFIFO(g |> r, f)  =  g |> r;").then_some("addRequestFIFO([1], 1) [1, 1] [1]");
        let mut warnings = rules::warnings(&text);
        warnings.retain(|found| !found.ends_with("(no warning)"));
        assert_eq!(warnings, expected.as_slice(), "{name}");
    }
}
