//! Bursts of edits.

use crate::client::{Client, modern, span};
use fastrand::Rng;
use serde_json::{Value, json};

const PIECES: [&str; 20] = [
    "mu X = Y;",
    "νY = X∧Y",
    "nu Z = Z",
    " || ",
    "X",
    "Z",
    "(",
    ")",
    "% 😀 ",
    "😀",
    "𝜇",
    "\n",
    "\n",
    "\r\n",
    "\r",
    "\u{C}",
    "\u{2028}",
    " ",
    ";",
    "é",
];

/// By the specification's definition of lines and columns.
fn position(text: &str, offset: usize, encoding: &str) -> Value {
    let before = text[..offset].replace("\r\n", "\n").replace('\r', "\n");
    let last = before.rsplit('\n').next().unwrap();
    let character = match encoding {
        "utf-8" => last.len(),
        "utf-16" => last.encode_utf16().count(),
        _ => last.chars().count(),
    };
    json!({ "line": before.matches('\n').count(), "character": character })
}

#[test]
fn a_burst_of_random_edits_ends_like_a_fresh_open() {
    for (seed, encoding) in ["utf-8", "utf-16", "utf-32"].repeat(3).into_iter().enumerate() {
        let mut random = Rng::with_seed(seed as u64);
        let mut client = Client::start(json!({ "general": { "positionEncodings": ["ebcdic", encoding, "utf-16"] } }));
        assert_eq!(client.offered["positionEncoding"], encoding);
        let mut text = String::new();
        client.open("file:///edited.fes", &text);
        for version in 2..=400 {
            // No position lies between CR and LF.
            let bound = |offset: usize| {
                Some(text.floor_char_boundary(offset))
                    .map(|at| at - usize::from(text[..at].ends_with('\r') && text[at..].starts_with('\n')))
                    .unwrap()
            };
            let start = bound(random.usize(..=text.len()));
            let end = bound(start + random.usize(..6));
            let inserted: String = (0..random.usize(..3)).map(|_| random.choice(PIECES).unwrap()).collect();
            client.change(
                "file:///edited.fes",
                version,
                json!({ "start": position(&text, start, encoding), "end": position(&text, end, encoding) }),
                &inserted,
            );
            text.replace_range(start..end, &inserted);
        }
        let edited = client.diagnostics("file:///edited.fes", 400);
        let fresh = client.open("file:///fresh.fes", &text);
        assert_eq!(json!(edited).to_string().replace("edited.fes", "fresh.fes"), json!(fresh).to_string());
        let emoji = fresh.iter().find(|error| error["message"].as_str().unwrap().contains("italic mu")).unwrap();
        assert!(text.match_indices('𝜇').any(|(at, _)| position(&text, at, encoding) == emoji["range"]["start"]
            && position(&text, at + 4, encoding) == emoji["range"]["end"]));
    }
}

#[test]
fn stale_work_is_cancelled_and_never_published() {
    let mut client = Client::start(modern());
    let text: String = (0..30_000).map(|index| format!("nu X{index} = X{};\n", (index + 1) % 30_000)).collect();
    client.open("file:///a.fes", &text);
    // Each edit renames an equation, so each version has other diagnostics and is costly to analyse.
    for version in 2..=60 {
        client.change("file:///a.fes", version, span(0, 4, 5 + usize::from(version > 10)), &version.to_string());
    }
    assert!(client.diagnostics("file:///a.fes", 60).iter().any(|problem| problem["code"] == "duplicate-equation"));
    client.request("workspace/symbol", json!({ "query": "none" }));
    let versions: Vec<u64> =
        client.backlog.iter().filter_map(|message| message["params"]["version"].as_u64()).collect();
    assert!(versions.is_sorted() && versions.len() < 58, "{versions:?}");
}

#[test]
fn a_request_sees_the_text_of_its_moment() {
    let mut client = Client::start(modern());
    client.open("file:///a.fes", "nu X = X");
    for version in 2..50 {
        client.change("file:///a.fes", version, Value::Null, &format!("nu X{version} = true"));
        assert_eq!(
            client.request("textDocument/documentSymbol", json!({ "textDocument": { "uri": "file:///a.fes" } }))[0]["name"],
            format!("X{version}")
        );
    }
}
