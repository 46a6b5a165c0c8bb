//! `--certificate` and the command `fes.certificate`, as far as they need no Coq.

use crate::client::{Client, modern};
use crate::fes;
use serde_json::json;
use std::fs;

const SYSTEM: &str = "mu X = X && Y\nnu Y = X\nnu Z = Z\nmu W = W || Z\n";

fn folder_with_system() -> (tempfile::TempDir, String, String) {
    let folder = tempfile::tempdir().unwrap();
    let [system, out] = ["system.fes", "out.v"].map(|name| folder.path().join(name).to_str().unwrap().to_owned());
    fs::write(&system, SYSTEM).unwrap();
    (folder, system, out)
}

#[test]
fn the_result_is_the_same_with_a_certificate() {
    let (_folder, system, out) = folder_with_system();
    assert_eq!(fes(&["minimise", &system, "--certificate", &out], ""), fes(&["minimise", &system], ""));
    assert!(fs::read_to_string(&out).unwrap().contains("Minimise alternations: 3 blocks to 2"));

    assert_eq!(fes(&["apply", &system, "--at", "Y", "flip", "--certificate", &out], "").0, 0);
    assert_eq!(fs::read_to_string(&system).unwrap(), SYSTEM.replace("nu Y", "mu Y"));
    assert!(fs::read_to_string(&out).unwrap().contains("list step := [\n  Flip \"Y\"\n]"));
}

#[test]
fn a_refusal_changes_no_file() {
    let (folder, system, out) = folder_with_system();
    let (missing, here) = (format!("{out}/out.v"), folder.path().to_str().unwrap());
    for (action, destination, reason) in [
        ("unfold Y", &out[..], "only a flip, swap, migration, split or minimise"),
        ("eliminate", &out, "changes more than signs and order"),
        ("Approximate: flip", &out, "may change the solution"),
        ("minimise", &system, "its name does not end in .v"),
        ("minimise", &missing, "no such folder"),
        ("minimise", here, "cannot write"),
        ("minimise", "-", "name a file"),
    ] {
        let (code, output, message) =
            fes(&["apply", &system, "--at", "X", "--approximations", action, "--certificate", destination], "");
        assert!(code == 2 && output.is_empty() && message.contains(reason), "{action}: {message}");
        assert_eq!(fs::read_to_string(&system).unwrap(), SYSTEM);
        assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
    }
}

#[test]
fn a_file_with_an_error_gets_none() {
    let (_folder, _, out) = folder_with_system();
    fs::write(&out, "an older one").unwrap();
    for command in [&["minimise", "-"][..], &["apply", "-", "--at", "X", "flip"]] {
        let (code, output, message) =
            fes(&[command, &["--certificate", &out]].concat(), "pbes mu X = true; nu Y = Z; init X;");
        assert!(code == 1 && output.is_empty() && message.contains("`Z`"), "{message}");
        assert_eq!(fs::read_to_string(&out).unwrap(), "an older one");
    }
}

#[test]
fn a_name_that_coq_refuses_gets_a_note() {
    let (_folder, system, out) = folder_with_system();
    for name in ["my-proof.v", "1.v", "out.txt", "a.b.v"] {
        let (code, _, message) = fes(&["minimise", &system, "--certificate", &out.replace("out.v", name)], "");
        assert!(code == 0 && message.contains("rename"), "{name}: {message}");
    }
}

#[test]
fn the_example_in_the_docs_is_what_is_written() {
    let (_folder, _, out) = folder_with_system();
    let page = include_str!("../../docs/proofs.md");
    let system = page.split('`').find(|code| code.starts_with("nu X")).unwrap();
    assert_eq!(fes(&["apply", "-", "--from", "fes", "--at", "Y", "flip", "--certificate", &out], system).0, 0);
    let written = fs::read_to_string(&out).unwrap();
    let blocks: Vec<&str> = page.split("```").filter_map(|block| block.strip_prefix("coq\n")).collect();
    assert!(!blocks.is_empty() && blocks.iter().all(|block| written.contains(block)), "{written}");
}

#[test]
fn an_editor_gets_the_certificate_of_minimise() {
    let (_folder, system, out) = folder_with_system();
    fes(&["minimise", &system, "--certificate", &out], "");
    let mut client = Client::start(modern());
    let mut ask = |uri: &str, text| {
        client.open(uri, text);
        let answer =
            client.request("workspace/executeCommand", json!({ "command": "fes.certificate", "arguments": [uri] }));
        answer["message"].as_str().unwrap().to_owned()
    };
    let message = ask("file:///a.fes", SYSTEM);
    let path = message.strip_prefix("a.fes: The certificate for minimising is in ").unwrap();
    assert_eq!(fs::read_to_string(path).unwrap(), fs::read_to_string(&out).unwrap());
    fs::remove_file(path).unwrap();
    assert!(ask("file:///b.fes", "mu X = X").contains("already minimal"));
    assert!(ask("file:///c.fes", "mu X = ").contains("Cannot write a certificate: line 1"));
}
