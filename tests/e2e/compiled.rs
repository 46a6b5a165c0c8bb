//! Compiled files on the command line. `examples/vending.pbes` is what `lps2pbes` wrote.

use crate::fes;
use serde_json::Value;

const PATH: &str = "examples/vending.pbes";
const BYTES: &[u8] = include_bytes!("../../examples/vending.pbes");

fn text() -> String {
    let (code, text, errors) = fes(&["convert", PATH, "--to", "pbes"], "");
    assert_eq!((code, &*errors), (0, ""));
    text
}

#[test]
fn the_text_is_formatted_and_is_the_one_in_the_tutorial() {
    assert_eq!(fes(&["fmt", "-"], text()).1, text());
    assert!(include_str!("../../docs/tutorial.md").contains(&format!("```\n{}```", text())));
}

#[test]
fn every_command_works_on_the_text() {
    let commands: [&[&str]; 12] = [
        &["check"],
        &["check", "--format", "json"],
        &["actions"],
        &["apply", "--at", "13:6", "flip"],
        &["solve"],
        &["solve", "--explain"],
        &["minimise"],
        &["graph", "--format", "json"],
        &["fmt"],
        &["convert", "--to", "pbes"],
        &["convert", "--to", "fes"],
        &["convert", "--to", "pg"],
    ];
    let text = text();
    for command in commands {
        let arguments = [&command[..1], &["-"], &command[1..]].concat();
        let ((code, output, errors), (_, of_text, _)) = (fes(&arguments, BYTES), fes(&arguments, &text));
        assert_eq!((code, &output), (0, &of_text), "{command:?}: {errors}");
        assert!(!output.is_empty(), "{command:?}");
    }
}

#[test]
fn the_content_decides_and_not_the_name() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("game.pg");
    std::fs::write(&path, BYTES).unwrap();
    assert_eq!(fes(&["solve", path.to_str().unwrap()], "").1, "true\n");
}

#[test]
fn a_location_comes_with_the_command_that_shows_it() {
    let (_, output, notes) = fes(&["check", PATH], "");
    assert!(output.contains("--> examples/vending.pbes:13:6"), "{output}");
    assert!(notes.contains("`fes convert examples/vending.pbes --to pbes`"), "{notes}");
}

#[test]
fn nothing_overwrites_it() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("it's here.pbes");
    std::fs::write(&file, BYTES).unwrap();
    let path = file.to_str().unwrap();
    for arguments in [&["fmt", path][..], &["apply", path, "--at", "Y", "minimise"]] {
        let (code, output, message) = fes(arguments, "");
        assert_eq!((code, &*output, &std::fs::read(&file).unwrap()[..]), (2, "", BYTES), "{arguments:?}");
        // The command in the message can be pasted.
        if cfg!(unix) {
            let command = message.split('`').nth(1).unwrap().replacen("fes", "\"$0\"", 1);
            let mut shell = std::process::Command::new("sh");
            assert!(shell.args(["-c", &command, env!("CARGO_BIN_EXE_fes")]).status().unwrap().success(), "{message}");
            let copy = format!("{path}.txt");
            assert_eq!(std::fs::read_to_string(&copy).unwrap(), text());
            std::fs::remove_file(copy).unwrap();
        }
    }
    let (code, output, _) = fes(&["apply", path, "--at", "Y", "minimise", "--stdout"], "");
    assert!(code == 0 && output.contains("mu X0("), "{output}");
}

#[test]
fn a_file_without_text_gets_one_message() {
    let future = [&BYTES[..4], &[9], &BYTES[5..]].concat();
    for (bytes, reason) in [(&BYTES[..100], "is cut short"), (&future[..], "version 8309")] {
        for command in ["check", "solve", "fmt", "minimise", "actions", "graph"] {
            let (code, output, errors) = fes(&[command, "-"], bytes);
            assert_eq!((code, (output + &errors).matches(reason).count()), (1, 1), "{command}");
        }
        let entries: Value = serde_json::from_str(&fes(&["check", "-", "--format", "json"], bytes).1).unwrap();
        assert_eq!((entries.as_array().unwrap().len(), entries[0]["code"].as_str()), (1, Some("binary-file")));
    }
}

#[test]
fn a_compiled_file_is_no_transition_system() {
    let (code, _, message) = fes(&["solve", "examples/modal.fes", "--lts", PATH], "");
    assert!(code == 1 && message.contains("ltsconvert"), "{message}");
}

#[test]
fn the_corpus_has_the_known_solutions() {
    let Some(folder) = fes_testing::corpus("binary") else { return };
    let expected = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    for line in expected.lines().skip(1) {
        let [name, _, solution] = line.split('\t').collect::<Vec<_>>()[..] else { panic!("{line}") };
        let path = folder.join(name).to_string_lossy().into_owned();
        let (code, output, _) = fes(&["check", &path], "");
        assert_eq!(code, 0, "{name}: {output}");
        if matches!(solution, "true" | "false") {
            assert_eq!(fes(&["solve", &path], "").1.trim(), solution, "{name}");
        }
    }
}
