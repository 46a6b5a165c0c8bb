//! Files as people really save them, and files that cannot be read or written.

use crate::fes;
use std::fs;
use std::process::{Command, Stdio};

const MESSY: &str = "% café\npbes nu Y=X;\nmu X=Y;\ninit Y;";
const TIDY: &str = "% café\npbes nu Y = X;\n     mu X = Y;\ninit Y;\n";

fn saved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    vec![
        ("UTF-8 with a mark", marked.clone().into_bytes()),
        ("UTF-16 LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16 BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-16 without a mark", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("Windows-1252", text.chars().map(|character| character as u8).collect()),
        ("CRLF", text.replace('\n', "\r\n").into_bytes()),
        ("CR", text.replace('\n', "\r").into_bytes()),
    ]
}

#[test]
fn every_encoding_reads_the_same_and_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("system.txt");
    let flipped = TIDY.replace("mu", "nu");
    for (((name, messy), (_, tidy)), (_, flipped)) in saved(MESSY).into_iter().zip(saved(TIDY)).zip(saved(&flipped)) {
        assert_eq!(fes(&["check", "-"], &messy), fes(&["check", "-"], MESSY), "{name}");
        fs::write(&path, messy).unwrap();
        assert_eq!((fes(&["fmt", path.to_str().unwrap()], "").0, fs::read(&path).unwrap()), (0, tidy), "{name}");
        assert_eq!(
            (fes(&["apply", path.to_str().unwrap(), "flip"], "").0, fs::read(&path).unwrap()),
            (0, flipped),
            "{name}"
        );
    }
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_stray_byte_in_utf8_is_kept_and_a_code_page_is_named() {
    let file = tempfile::Builder::new().suffix(".fes").tempfile().unwrap();
    let with_comment = |system: &str| [b"% caf\xE9\n", system.as_bytes()].concat();
    fs::write(file.path(), with_comment("νX=X∧X")).unwrap();
    assert_eq!(fes(&["fmt", file.path().to_str().unwrap()], "").0, 0);
    assert_eq!(fs::read(file.path()).unwrap(), with_comment("ν X = X ∧ X\n"));
    let (code, _, errors) = fes(&["check", "-"], b"nu X = X \xA1\xC4 X");
    assert!(code == 1 && errors.contains("save it as UTF-8"), "{errors}");
}

#[test]
fn fmt_leaves_alone_what_it_must() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("system.txt");
    for (text, flags, code) in [(MESSY, &["--check"][..], 1), (TIDY, &["--check"], 0), ("pbes nu X=(;", &[], 1)] {
        fs::write(&path, text).unwrap();
        assert_eq!(fes(&[&["fmt", path.to_str().unwrap()], flags].concat(), "").0, code);
        assert_eq!(fs::read_to_string(&path).unwrap(), text);
    }
}

#[test]
fn an_empty_file_a_folder_and_a_missing_file() {
    let (code, output, _) = fes(&["check", "-"], "");
    assert!(code == 1 && output.contains("the file has no equations"));
    assert_eq!(
        fes(&["check", "examples"], ""),
        (2, String::new(), "error: cannot read examples: it is a folder\n".to_owned())
    );
    let (code, output, errors) = fes(&["check", "absent.fes", "examples/unfold.fes"], "");
    assert!(
        code == 2
            && output.contains("irrelevant-sign")
            && errors.contains("cannot read absent.fes: there is no such file")
    );
}

#[test]
fn a_file_beyond_the_limit_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(257 << 20).unwrap();
    let (code, _, errors) = fes(&["check", file.path().to_str().unwrap()], "");
    assert!(code == 1 && errors.contains("larger than 256 MB"));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/migrate.fes");
    let output = Command::new(env!("CARGO_BIN_EXE_fes"))
        .args(["solve", example, "--all"])
        .stdout(writer)
        .stderr(Stdio::piped())
        .output()
        .unwrap();
    assert_eq!((output.status.code(), &output.stderr[..]), (Some(0), &b""[..]));
}

#[test]
fn a_path_of_a_million_equations() {
    let equations: String = (0..1_000_000).map(|index| format!("nu X{index} = X{};\n", index + 1)).collect();
    let text = format!("pbes {equations} mu X1000000 = X0; init X0;");
    assert!(fes(&["check", "-"], &text).1.contains("not listed: 999700 more irrelevant signs"));
    assert_eq!(fes(&["solve", "-"], &text).1, "true\n");
}
