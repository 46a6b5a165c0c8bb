//! Writing a file changes its text and nothing else, or else nothing at all.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::Command;

const MESSY: &str = "pbes nu Y=X;\nmu X=Y;\ninit Y;";
const TIDY: &str = "pbes nu Y = X;\n     mu X = Y;\ninit Y;\n";
const FES: &str = env!("CARGO_BIN_EXE_fes");

/// A folder with the file `system.txt`.
fn folder_with(text: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("system.txt");
    fs::write(&path, text).unwrap();
    (folder, path)
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, Permissions::from_mode(mode)).unwrap();
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap()
}

fn ownership(path: &Path) -> (u32, u32, u32) {
    let metadata = path.metadata().unwrap();
    (metadata.uid(), metadata.gid(), metadata.mode() & 0o7777)
}

fn format(path: &Path) -> i32 {
    crate::fes(&["fmt", path.to_str().unwrap()], "").0
}

#[test]
fn a_symbolic_link_is_followed_and_a_read_only_file_is_refused() {
    let (folder, path) = folder_with("");
    let link = folder.path().join("link.txt");
    symlink(&path, &link).unwrap();
    for (mode, code, expected) in [(0o640, 0, TIDY), (0o444, 2, MESSY)] {
        fs::write(&path, MESSY).unwrap();
        set_mode(&path, mode);
        assert_eq!((format(&link), text(&path).as_str(), ownership(&path).2), (code, expected, mode));
        assert!(link.is_symlink());
    }
}

#[test]
fn hard_links_stay_one_file_as_it_grows_or_shrinks() {
    for before in [MESSY.to_owned(), TIDY.replace(' ', "     ")] {
        let (folder, path) = folder_with(&before);
        let link = folder.path().join("link.txt");
        fs::hard_link(&path, &link).unwrap();
        assert_eq!((format(&path), text(&link).as_str(), path.metadata().unwrap().nlink()), (0, TIDY, 2));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}

#[test]
fn extended_attributes_stay() {
    let (_folder, path) = folder_with(MESSY);
    if xattr::set(&path, "user.note", b"kept").is_err() {
        return fes_testing::skip("the temporary folder has no extended attributes");
    }
    assert_eq!((format(&path), text(&path).as_str()), (0, TIDY));
    assert_eq!(xattr::get(&path, "user.note").unwrap().unwrap(), b"kept");
}

#[test]
fn a_write_that_fails_midway_leaves_the_old_text() {
    // The short text fits the limit of 4 KB, until it is formatted.
    let short = format!("pbes {}init X0;", (0..330).map(|n| format!("nu X{n}=X0;")).collect::<String>());
    let long = short.clone() + &"\n% a comment".repeat(1000);
    for (before, is_linked) in [(&short, false), (&short, true), (&long, true)] {
        let (folder, path) = folder_with(before);
        if is_linked {
            fs::hard_link(&path, folder.path().join("link.txt")).unwrap();
        }
        let script = r#"ulimit -f 4 && exec "$0" fmt "$1""#;
        let output = Command::new("bash").args(["-c", script, FES]).arg(&path).output().unwrap();
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write"), "{output:?}");
        assert_eq!((output.status.code(), &text(&path)), (Some(2), before));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1 + usize::from(is_linked));
    }
}

#[test]
fn as_other_users() {
    const OWNER: u32 = 61001;
    const COLLEAGUE: u32 = 61002;
    const TEAM: u32 = 61003;
    // Other users may be unable to reach the build folder.
    let (home, probe) = folder_with("");
    if chown(probe, Some(OWNER), None).is_err() {
        return fes_testing::skip("only root can act as other users");
    }
    let program = home.path().join("fes");
    // A file that this process had open for writing could still be busy in a child of another test.
    assert!(Command::new("install").args(["-m", "755", FES]).arg(&program).status().unwrap().success());
    set_mode(home.path(), 0o755);
    // The user and group that write, the modes of the file and of its folder, and whether it may be written.
    let cases = [
        ((COLLEAGUE, TEAM), 0o660, 0o777, true),
        ((COLLEAGUE, TEAM), 0o664, 0o755, true),
        ((COLLEAGUE, TEAM), 0o664, 0o1777, true),
        ((COLLEAGUE, TEAM), 0o644, 0o777, false),
        ((COLLEAGUE, COLLEAGUE), 0o664, 0o777, false),
        ((OWNER, OWNER), 0o660, 0o777, true),
        ((OWNER, TEAM), 0o460, 0o777, false),
        ((0, 0), 0o600, 0o755, true),
    ];
    for ((user, group), mode, folder_mode, may_write) in cases {
        for (command, changed) in [(&["fmt"][..], TIDY), (&["apply", "flip"], &MESSY.replace("mu", "nu"))] {
            let (folder, path) = folder_with(MESSY);
            chown(&path, Some(OWNER), Some(TEAM)).unwrap();
            set_mode(&path, mode);
            set_mode(folder.path(), folder_mode);
            let mut fes = Command::new(&program);
            let output = fes.arg(command[0]).arg(&path).args(&command[1..]).uid(user).gid(group).output().unwrap();
            let expected = if may_write { (Some(0), changed) } else { (Some(2), MESSY) };
            assert_eq!((output.status.code(), text(&path).as_str()), expected, "{user} {mode:o}: {output:?}");
            assert_eq!(ownership(&path), (OWNER, TEAM, mode));
            assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
        }
    }
}
