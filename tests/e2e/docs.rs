//! Holds the examples in the reference pages true.

use crate::fes;
use fes_ide::{ActionKind, Code};

/// The fenced blocks under the heading that names `subject`, each with its language.
fn blocks(page: &str, subject: &str) -> Vec<(String, String)> {
    let text = std::fs::read_to_string(format!("{}/../../docs/{page}", env!("CARGO_MANIFEST_DIR"))).unwrap();
    let is_about = |section: &&str| section.lines().next().unwrap().contains(&format!("`{subject}`"));
    let section = text.split("\n#").find(is_about).unwrap_or_else(|| panic!("{page} lacks {subject}"));
    let fenced = section.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    fenced.map(|(language, content)| (language.to_owned(), content.to_owned())).collect()
}

#[cfg(unix)]
#[test]
fn each_diagnostic_code_has_an_example_that_gives_it() {
    for code in Code::ALL.iter().map(|code| code.name()) {
        let (language, example) = blocks("diagnostics.md", code).remove(0);
        let output = match example.split_once(" | fes check -").filter(|_| language == "sh") {
            Some((producer, _)) => {
                fes(&["check", "-"], std::process::Command::new("sh").args(["-c", producer]).output().unwrap().stdout)
            }
            None => fes(&["check", "-", "--from", &language], example),
        };
        assert!(output.1.contains(&format!("[{code}]")), "{code}: {output:?}");
    }
}

#[test]
fn each_action_has_a_before_and_after() {
    for kind in ActionKind::ALL.iter().map(|kind| kind.name()) {
        let [(language, before), (_, command), (_, after)] = &blocks("actions.md", kind)[..] else {
            panic!("{kind} needs three blocks")
        };
        let (flags, words) = command.trim().strip_prefix("fes apply FILE ").unwrap().split_once(" '").unwrap();
        let flags: Vec<&str> = flags.split(' ').chain(["--from", language]).collect();
        let (_, output, applied) = fes(&[&["apply", "-", words.trim_end_matches('\'')], &flags[..]].concat(), before);
        assert_eq!(&output, after, "{kind}: {applied}");
        let listed = fes(&[&["actions", "-"], &flags[..]].concat(), before).1;
        assert!(
            listed
                .lines()
                .any(|line| line.contains(kind) && line.ends_with(applied.trim().trim_start_matches("applied:"))),
            "{kind}: {listed}"
        );
    }
}
