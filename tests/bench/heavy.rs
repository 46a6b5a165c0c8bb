//! The largest files of the corpus, which have a few huge equations: `fes check`, and typing in them.

use crate::check::time;
use crate::client::{Client, modern, span};
use crate::{FES, median, megabytes, milliseconds};
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::Command;

const URI: &str = "file:///system.txt";
const LEAST_SIZE: u64 = 400_000;
const PLACES: usize = 9;
/// It passes through an open bracket, a missing operand and an undeclared name.
const TYPED: &str = "(true || 1 < 2) && ";
/// About what a window shows.
const VISIBLE_BYTES: usize = 5_000;

pub fn files() -> Vec<(String, PathBuf)> {
    let entries = fes_testing::corpus("heavy").into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
    let is_large =
        |path: &PathBuf| path.extension().is_some_and(|it| it == "txt") && path.metadata().unwrap().len() > LEAST_SIZE;
    let mut paths: Vec<PathBuf> = entries.map(|entry| entry.unwrap().path()).filter(is_large).collect();
    paths.sort_by_key(|path| std::cmp::Reverse(path.metadata().unwrap().len()));
    let name = |path: &PathBuf| path.file_name().unwrap().to_string_lossy().split('.').next().unwrap().to_owned();
    paths.into_iter().map(|path| (name(&path), path)).collect()
}

pub fn check() {
    println!("\n| File | MB | `fes check`, ms | MB/s | `txt2pbes` |\n|---|--:|--:|--:|--:|");
    let has_peer = fes_testing::tool("txt2pbes").is_some();
    for (name, path) in files() {
        let (size, ours) = (path.metadata().unwrap().len() as f64 / 1e6, time(FES, &["check".as_ref(), &path], 15));
        let peer = has_peer.then(|| format!("{:.0}× slower", time("txt2pbes", &[&path], 3) / ours));
        println!("| {name} | {size:.1} | {ours:.0} | {:.0} | {} |", 1e3 * size / ours, peer.unwrap_or_default());
    }
}

/// The files are ASCII, so a column is a number of bytes.
struct Typist {
    client: Client,
    text: String,
    version: usize,
}

impl Typist {
    fn position(&self, offset: usize) -> (usize, usize) {
        let before = &self.text[..offset];
        (before.matches('\n').count(), offset - before.rfind('\n').map_or(0, |at| at + 1))
    }

    fn point(&self, offset: usize) -> Value {
        let (line, character) = self.position(offset.min(self.text.len()));
        json!({ "line": line, "character": character })
    }

    /// Until the diagnostics, and the colours and hints of the text around it, have come.
    fn key(&mut self, offset: usize, removed: usize, inserted: &str) -> f64 {
        let (line, column) = self.position(offset);
        self.text.replace_range(offset..offset + removed, inserted);
        let window = [offset.saturating_sub(VISIBLE_BYTES / 2), offset + VISIBLE_BYTES / 2].map(|at| self.point(at));
        let visible = json!({ "textDocument": { "uri": URI }, "range": { "start": window[0], "end": window[1] } });
        self.version += 1;
        milliseconds(|| {
            self.client.change(URI, self.version, span(line, column, column + removed), inserted);
            self.client.diagnostics(URI, self.version);
            self.client.request("textDocument/semanticTokens/range", visible.clone());
            self.client.request("textDocument/inlayHint", visible);
        })
    }

    /// Types a condition key by key at each place, and takes it away again.
    fn type_at(&mut self, places: &[usize]) -> Vec<f64> {
        let mut times = Vec::new();
        for &place in places {
            times.extend((0..TYPED.len()).map(|index| self.key(place + index, 0, &TYPED[index..=index])));
            self.key(place, TYPED.len(), "");
        }
        times
    }

    /// The slowest of some requests, each right after an edit.
    fn after_key(&mut self, places: &[usize], request: impl Fn(&mut Typist, usize) -> f64) -> f64 {
        let mut at = |place: usize| {
            self.key(place, 0, " ");
            let time = request(self, place);
            self.key(place, 1, "");
            time
        };
        places.iter().map(|&place| median((0..3).map(|_| at(place)).collect())).fold(0.0, f64::max)
    }
}

/// The offsets in the largest item with a keyword among `words` after some of the `marks` in it, evenly spread.
fn places(text: &str, words: &[&str], mark: &str) -> (usize, Vec<usize>) {
    let items = fes_syntax::split_items(text).filter(|&item| words.iter().any(|word| text[item].starts_with(word)));
    let item = items.max_by_key(|item| item.len()).unwrap();
    let (start, length) = (usize::from(item.start()), usize::from(item.len()));
    let after = |from: usize| text[item][from..].find(mark).map(|at| start + from + at + mark.len());
    (start, (0..PLACES).filter_map(|index| after(index * length / PLACES)).collect())
}

pub fn latency() {
    println!("\n| File | Layout | Cold open | Keystroke | 95% of them | In a rule | Actions | Hover | Peak, MB |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
    for (name, path) in files() {
        let formatted =
            Command::new(FES).args(["fmt", "-"]).stdin(std::fs::File::open(&path).unwrap()).output().unwrap();
        for (layout, text) in [("`fes fmt`", formatted.stdout), ("`pbespp`", std::fs::read(&path).unwrap())] {
            let text = String::from_utf8(text).unwrap();
            let open = || {
                let mut client = Client::start(modern());
                let cold = milliseconds(|| drop(client.open(URI, &text)));
                (client, cold)
            };
            let cold = median((0..5).map(|_| open().1).collect());
            let mut typist = Typist { client: open().0, text: text.clone(), version: 1 };
            let (head, in_equation) = places(&text, &["mu", "nu"], "val(");
            let mut keys = typist.type_at(&in_equation);
            keys.sort_by(f64::total_cmp);
            let in_rule = median(
                typist.type_at(
                    &places(&text, &["eqn"], "if(")
                        .1
                        .into_iter()
                        .chain(places(&text, &["eqn"], "(").1)
                        .take(PLACES)
                        .collect::<Vec<_>>(),
                ),
            );
            let variable = text[head + 3..].split('(').next().unwrap();
            let instances = places(&text, &["mu", "nu"], &format!(" {variable}(")).1;
            let actions = typist.after_key(&[in_equation.clone(), instances].concat(), |typist, place| {
                let (line, column) = typist.position(place);
                milliseconds(|| drop(typist.client.actions(URI, span(line, column, column))))
            });
            let hover = typist.after_key(&in_equation[..1], |typist, _| {
                let place = json!({ "textDocument": { "uri": URI }, "position": typist.point(head + 3) });
                milliseconds(|| assert!(!typist.client.request("textDocument/hover", place).is_null()))
            });
            // The background solver has run by then.
            std::thread::sleep(std::time::Duration::from_secs(3));
            let peak = megabytes(typist.client.server.id(), "VmHWM:").unwrap_or(f64::NAN);
            let (key, slow) = (keys[keys.len() / 2], keys[keys.len() * 95 / 100]);
            println!(
                "| {name} | {layout} | {cold:.0} | {key:.1} | {slow:.1} | {in_rule:.1} | {actions:.0} | {hover:.0} | {peak:.0} |"
            );
        }
    }
}
