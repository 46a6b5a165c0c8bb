//! The symbolic solver in the command and the server, and what becomes of its Z3 process.

use crate::client::{Client, modern, span};
use serde_json::{Value, json};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const URI: &str = "file:///a.pbes";
const COUNTER: &str = "pbes nu X(n: Nat) = val(n >= 3) && X(n + 1);\ninit X(3);\n";
/// Instantiation gives up on it at once.
const ALGEBRA: &str = "pbes nu X = forall n: Nat. val(n < n + 1);\ninit X;\n";

/// A folder with a system, in which `fes` runs.
struct Workspace(TempDir);

impl Workspace {
    fn new(text: &str) -> Workspace {
        let workspace = Workspace(tempfile::tempdir().unwrap());
        std::fs::write(workspace.path("a.txt"), text).unwrap();
        workspace
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Makes the program `z3` here. Another process writes it, as a file that any thread has open cannot be run.
    fn script(&self, commands: &str) -> PathBuf {
        let write = r#"printf '#!/bin/sh\n%s\n' "$1" > "$0" && chmod +x "$0""#;
        assert!(Command::new("sh").args(["-c", write]).arg(self.path("z3")).arg(commands).status().unwrap().success());
        self.path("z3")
    }

    /// A Z3 that never answers.
    fn sleeper(&self) -> PathBuf {
        self.script("echo $$ >> started; exec sleep 600")
    }

    /// The process of the sleeper that was started as this one in turn.
    fn started(&self, turn: usize) -> String {
        eventually("Z3 starts", || {
            let text = std::fs::read_to_string(self.path("started")).ok()?;
            text.split_inclusive('\n').nth(turn)?.strip_suffix('\n').map(str::to_owned)
        })
    }

    fn command(&self, z3: &Path, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_fes"));
        command.args(arguments).env("FES_Z3", z3).env_remove("FES_LOG").current_dir(self.0.path());
        command
    }

    fn fes(&self, z3: &Path, arguments: &[&str]) -> (i32, String, String) {
        outcome(&mut self.command(z3, arguments))
    }

    fn server(&self, z3: &Path, settings: Value) -> Client {
        let mut capabilities = modern();
        capabilities["workspace"]["inlayHint"] = json!({ "refreshSupport": true });
        capabilities["experimental"] = json!({ "fesExplanation": true });
        Client::start_with(json!({ "capabilities": capabilities, "initializationOptions": settings }), |command| {
            command.env("FES_Z3", z3).current_dir(self.0.path()).stderr(Stdio::null())
        })
    }
}

fn outcome(command: &mut Command) -> (i32, String, String) {
    let output = command.output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

/// The limit only keeps a failing test from hanging.
fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let started = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(started.elapsed() < Duration::from_secs(120), "it never happens that {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

/// An orphan that nobody waits for stays a zombie.
fn is_alive(process: &str) -> bool {
    match std::fs::read_to_string(format!("/proc/{process}/stat")) {
        Ok(status) => !status.contains(") Z "),
        Err(_) => {
            Command::new("sh").args(["-c", "kill -0 $0", process]).stderr(Stdio::null()).status().unwrap().success()
        }
    }
}

fn ends(process: &str) {
    eventually("Z3 ends", || (!is_alive(process)).then_some(()));
}

fn solve(client: &mut Client) -> u64 {
    client.ask("workspace/executeCommand", json!({ "command": "fes.solve", "arguments": [URI] }))
}

#[test]
fn solve_proves_and_explains_an_infinite_system() {
    let Some(z3) = fes_testing::tool("z3") else { return };
    let text = "pbes nu X(i: Int) = Y(i) && X(i + 1);\nmu Y(i: Int) = val(i == 0) || Y(i - 1);\ninit X(0);";
    let workspace = Workspace::new(text);
    assert_eq!(workspace.fes(&z3, &["solve", "a.txt"]), (0, "true\n".into(), String::new()));
    expect_test::expect![[r#"
        true
          1. line 3:6   X(i) is true where i >= 0: that is an invariant, which every step keeps
          2. line 1:21  Y(i) is true where i >= 0: each loop that must end does, as i falls on it and has a lower bound
        So `init` is true. Z3 has checked each step.
    "#]]
    .assert_eq(&workspace.fes(&z3, &["solve", "a.txt", "--explain"]).1);
}

#[test]
fn without_z3_an_unknown_says_how_to_get_it() {
    let (workspace, absent) = (Workspace::new(ALGEBRA), Path::new("no-such-z3"));
    let (code, answer, message) = workspace.fes(absent, &["solve", "a.txt"]);
    assert_eq!((code, &*answer), (3, "unknown\n"));
    assert!(message.contains("no guard bounds") && message.contains("pip install z3-solver"), "{message}");
    assert!(!workspace.fes(absent, &["solve", "a.txt", "--z3", "off"]).2.contains("Z3"));
    let free = Workspace::new("nu X(n: Nat) = Y\ninit X(0)").fes(absent, &["solve", "a.txt", "--from", "fes"]);
    assert!(free.0 == 3 && !free.2.contains("Z3"), "{free:?}");
    assert_eq!(Workspace::new(&COUNTER.replace("X(3)", "X(0)")).fes(absent, &["solve", "a.txt"]).1, "false\n");
}

#[test]
fn a_crash_or_nonsense_gives_unknown() {
    let workspace = Workspace::new(ALGEBRA);
    let replying = |first: &str, then: &str| {
        format!(
            r#"reply='{first}'; while read -r line; do case $line in
            '(echo "'*) line=${{line#*\"}}; echo "$reply"; echo "${{line%\"*}}"; reply='{then}';; esac; done"#
        )
    };
    for commands in [
        "exit 1",
        "kill -SEGV $$",
        "exec yes unsat",
        "exec head -c 100000 /dev/zero",
        &replying("unsat", "unsat"),
        &replying("sat unsat", "(((("),
        &replying("sat unsat", "(error \"out of memory\")"),
    ] {
        std::fs::write(workspace.path("a.txt"), "pbes nu X = forall n: Nat. val(n * n >= n);\ninit X;").unwrap();
        let (code, answer, message) = workspace.fes(&workspace.script(commands), &["solve", "a.txt"]);
        assert!(code == 3 && answer == "unknown\n" && message.contains("Z3"), "{commands}: {answer} {message}");
    }
    // It knows the greeting, and then calls every formula unsatisfiable.
    std::fs::write(workspace.path("a.txt"), COUNTER).unwrap();
    let liar = workspace.script(&replying("sat unsat", "unsat"));
    assert_eq!(workspace.fes(&liar, &["solve", "a.txt", "--max-states", "100"]).1, "unknown\n");
}

#[test]
fn no_name_of_the_user_reaches_z3() {
    let Some(z3) = fes_testing::tool("z3") else { return };
    let workspace = Workspace::new(
        "sort Secret = struct secret_a | secret_b(secret_p: Nat); map secret_f: Nat -> Nat; glob secret_g: Nat;
        pbes nu Secret'(exit: Nat, secret_s: Secret) = val(secret_f(exit) + secret_g + exit > 2 || secret_s == secret_a)
          && Secret'(exit + 1, secret_b(exit)); init Secret'(3, secret_a);",
    );
    let spy = workspace.script(&format!("tee -a heard | '{}' \"$@\"", z3.display()));
    assert_eq!(workspace.fes(&spy, &["solve", "a.txt"]).1, "true\n");
    let heard = std::fs::read_to_string(workspace.path("heard")).unwrap();
    assert!(heard.contains("declare-fun") && !heard.contains("ecret") && !heard.contains("exit"), "{heard}");
}

#[test]
fn a_workspace_cannot_supply_z3() {
    let workspace = Workspace::new(ALGEBRA);
    let planted = workspace.script("echo > ran");
    for program in ["z3", "./z3"] {
        let found = outcome(workspace.command(Path::new(program), &["solve", "a.txt"]).env("PATH", ".:"));
        assert!(found.2.contains("pip install"), "{found:?}");
    }
    let settings = json!({ "fes": { "z3": planted, "server": { "z3": planted }, "solve": { "z3": planted } } });
    let mut client = workspace.server(Path::new("no-such-z3"), settings);
    client.open(URI, ALGEBRA);
    let id = solve(&mut client);
    assert!(client.response(id)["result"]["message"].as_str().unwrap().contains("pip install"));
    assert!(!workspace.path("ran").exists());
    workspace.fes(Path::new("off"), &["solve", "a.txt", "--z3", "./z3"]);
    assert!(workspace.path("ran").exists());
}

#[test]
fn a_process_of_z3_gets_half_of_the_memory() {
    let workspace = Workspace::new(ALGEBRA);
    let z3 = workspace.script("echo $@ > arguments");
    for (budget, expected) in [("1000", "-memory:500\n"), ("100", "-memory:128\n")] {
        workspace.fes(&z3, &["solve", "a.txt", "--max-memory", budget]);
        assert!(std::fs::read_to_string(workspace.path("arguments")).unwrap().ends_with(expected));
    }
}

#[test]
fn z3_ends_with_the_budget_also_behind_a_script() {
    let workspace = Workspace::new(ALGEBRA);
    let z3 = workspace.script("sleep 600 & echo $! >> started; wait");
    // On a slow machine a short budget is over before Z3 starts.
    for seconds in ["0.5", "5", "50"] {
        if !workspace.path("started").exists() {
            assert_eq!(workspace.fes(&z3, &["solve", "a.txt", "--time-limit", seconds]).1, "unknown\n");
        }
    }
    ends(&workspace.started(0));
}

/// A server whose Solve command waits for Z3. The file is too large for Z3 to be used in the background.
fn solving(workspace: &Workspace) -> (Client, u64, String) {
    let mut client = workspace.server(&workspace.sleeper(), json!({ "solve": { "timeLimit": 1000 } }));
    let padding: String = (0..3000).map(|index| format!("nu Y{index} = true;\n")).collect();
    client.open(URI, &ALGEBRA.replace("init", &(padding + "init")));
    let id = solve(&mut client);
    (client, id, workspace.started(0))
}

#[test]
fn z3_ends_with_a_cancel_and_with_an_edit() {
    let workspace = Workspace::new("");
    let (mut client, id, process) = solving(&workspace);
    client.notify("$/cancelRequest", json!({ "id": id }));
    ends(&process);
    let id = solve(&mut client);
    let process = workspace.started(1);
    client.change(URI, 2, span(0, 0, 0), " ");
    ends(&process);
    assert_eq!(client.response(id)["result"]["answer"], "unknown");
}

#[test]
fn z3_ends_when_its_document_is_closed() {
    let workspace = Workspace::new("");
    let (mut client, id, process) = solving(&workspace);
    client.notify("textDocument/didClose", json!({ "textDocument": { "uri": URI } }));
    ends(&process);
    assert_eq!(client.response(id)["result"]["answer"], "unknown");
}

#[test]
fn many_documents_share_the_memory_for_z3() {
    let workspace = Workspace::new("");
    let mut client = workspace.server(&workspace.sleeper(), json!({ "solve": { "maxMemory": 800 } }));
    (0..30).for_each(|number| _ = client.open(&format!("file:///{number}.pbes"), ALGEBRA));
    let processes = [0, 1, 2].map(|turn| workspace.started(turn));
    assert!(!is_alive(&processes[0]) && !is_alive(&processes[1]));
}

#[cfg(target_os = "linux")]
#[test]
fn z3_ends_with_the_server_however_that_ends() {
    for is_killed in [true, false] {
        let workspace = Workspace::new("");
        let (mut client, _, process) = solving(&workspace);
        if is_killed {
            client.server.kill().unwrap();
        } else {
            client.notify("exit", Value::Null);
        }
        ends(&process);
    }
}

#[test]
fn a_closed_form_is_shown_and_can_be_substituted() {
    let Some(z3) = fes_testing::tool("z3") else { return };
    let workspace = Workspace::new(COUNTER);
    let mut client = workspace.server(&z3, Value::Null);
    client.open(URI, COUNTER);
    let (document, mut version) = (json!({ "uri": URI }), 1);
    let whole = json!({ "start": { "line": 0, "character": 0 }, "end": { "line": 2, "character": 0 } });
    let mut edited = Instant::now();
    let hints = eventually("there are two hints", || {
        // The background budget may run out on a busy machine.
        if edited.elapsed() > Duration::from_secs(10) {
            (version, edited) = (version + 1, Instant::now());
            client.change(URI, version, span(2, 0, 0), " ");
        }
        let hints = client.request("textDocument/inlayHint", json!({ "textDocument": document, "range": whole }));
        hints.as_array().filter(|hints| hints.len() == 2).cloned()
    });
    assert_eq!([&hints[0]["label"], &hints[1]["label"]], ["X(n) ⇒ n >= 3", "⇒ true"]);
    let hover =
        client.request("textDocument/hover", json!({ "textDocument": document, "position": span(0, 8, 8)["start"] }));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("Solution: `X(n) ⇒ n >= 3`."), "{hover}");
    let is_wanted = |action: &Value| action["title"] == "Substitute the solution of X, n >= 3 (Theorem 4.4, partial)";
    let action = client.actions(URI, span(0, 8, 8)).into_iter().find(is_wanted).unwrap();
    let edit = client.request("codeAction/resolve", action)["edit"]["documentChanges"][0]["edits"][0].take();
    assert_eq!(edit, json!({ "range": span(0, 20, 43), "newText": "val(n >= 3)" }));
    solve(&mut client);
    let row = client.called("fes/explanation")["params"]["rows"][0].take();
    let text = "1. X(n) is true where n >= 3: that is an invariant, which every step keeps";
    assert_eq!(row, json!({ "text": text, "range": span(1, 5, 6) }));
}

#[test]
fn a_client_that_cannot_be_told_to_ask_again_gets_the_closed_form_at_once() {
    let Some(z3) = fes_testing::tool("z3") else { return };
    let mut client = Client::start_with(json!({ "capabilities": {} }), |command| command.env("FES_Z3", z3));
    client.open(URI, COUNTER);
    let mut version = 1;
    // The wait may run out on a busy machine. Each try is the first request after an edit.
    eventually("the first request has it", || {
        version += 1;
        client.change(URI, version, span(2, 0, 0), " ");
        let parameters = json!({ "textDocument": { "uri": URI }, "range": span(0, 0, 44) });
        (client.request("textDocument/inlayHint", parameters)[0]["label"] == "X(n) ⇒ n >= 3").then_some(())
    });
}

#[test]
fn mcrl2_accepts_substituted_solutions() {
    let (Some(z3), Some(txt2pbes)) = (fes_testing::tool("z3"), fes_testing::tool("txt2pbes")) else { return };
    for equation in [
        "mu X(i: Int, p: Pos) = val(i == p) || X(i - 2, p)",
        "nu X(r: Real, n: Nat) = val(3 * r > n - 1 / 2) && X(r + 1, n)",
        "nu X(d: D) = val(is_b(d) && v(d) < -2) && X(b(v(d) - 1))",
        "mu X(s: List(D), e: Bool) = val(e && #s == 2) || val(s != []) && X(tail(s), e)",
    ] {
        let text = format!("sort D = struct a | b(v: Int)?is_b;\npbes {equation};\nnu Y = true;\ninit Y;\n");
        let workspace = Workspace::new(&text);
        eventually("the solution is substituted", || {
            (workspace.fes(&z3, &["apply", "a.txt", "--at", "X", "substitute"]).0 == 0).then_some(())
        });
        let (code, _, message) =
            outcome(Command::new(&txt2pbes).args([workspace.path("a.txt"), workspace.path("out")]));
        assert_eq!(code, 0, "{message}");
    }
}
