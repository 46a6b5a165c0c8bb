//! `fes reduce` beside `pbesparelm` and `pbesconstelm`: the parameters that are left, and the time.

use crate::check::time;
use crate::{FES, heavy};
use fes_syntax::{Dialect, Item};
use std::path::{Path, PathBuf};
use std::process::Command;

const PEERS: [&str; 2] = ["pbesparelm", "pbesconstelm"];

fn has_peers() -> bool {
    PEERS.iter().chain(&["txt2pbes"]).all(|name| fes_testing::tool(name).is_some())
}

fn output(program: &str, arguments: &[&Path]) -> Option<String> {
    let output = Command::new(program).args(arguments).output().unwrap();
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

fn parameters(text: &str) -> usize {
    let items = Item::parse_all(text, Dialect::Mcrl2);
    let equations = items.iter().filter_map(|item| item.skeleton().root().and_then(fes_syntax::ast::Equation::cast));
    equations.map(|equation| equation.declared().count()).sum()
}

/// Each PBES once: a heavy one is there as text too.
fn systems() -> Vec<PathBuf> {
    let mut paths = Vec::new();
    let folders = [
        ("cases", "txt"),
        ("written", "txt"),
        ("models", "txt"),
        ("infinite", "txt"),
        ("heavy", "pbes"),
        ("binary", "pbes"),
    ];
    for (folder, extension) in folders {
        let entries = fes_testing::corpus(folder).into_iter().flat_map(|folder| std::fs::read_dir(folder).unwrap());
        paths.extend(
            entries
                .map(|entry| entry.unwrap().path())
                .filter(|path| path.extension().is_some_and(|own| own == extension)),
        );
    }
    paths.sort();
    paths
}

pub fn totals() {
    let folder = tempfile::tempdir().unwrap();
    let (mut files, mut totals, mut shrunk) = (0, [0; 4], [0; 4]);
    for path in systems().into_iter().filter(|_| has_peers()) {
        let is_text = path.extension().is_some_and(|extension| extension == "txt");
        let compiled = if is_text { folder.path().join("system.pbes") } else { path.clone() };
        if is_text && output("txt2pbes", &[&path, &compiled]).is_none() {
            continue;
        }
        let texts = [
            output(FES, &["convert".as_ref(), &path, "--to=pbes".as_ref()]),
            output(PEERS[0], &["-otext".as_ref(), &compiled]),
            output(PEERS[1], &["-otext".as_ref(), &compiled]),
            output(FES, &["reduce".as_ref(), &path]),
        ];
        let counts = texts.map(|text| text.map(|text| parameters(&text)));
        let [Some(before), Some(first), Some(second), Some(ours)] = counts else {
            println!("{}: left out, {counts:?}", path.display());
            continue;
        };
        if ours > first.min(second) {
            println!("{}: {ours} parameters, against {first} and {second}", path.display());
        }
        files += 1;
        for (index, count) in [before, first, second, ours].into_iter().enumerate() {
            totals[index] += count;
            shrunk[index] += usize::from(count < before);
        }
    }
    println!("\n| {files} files | Before | `pbesparelm` | `pbesconstelm` | `fes reduce` |\n|---|--:|--:|--:|--:|");
    for (name, [before, first, second, ours]) in [("Parameters", totals), ("Files that lose some", shrunk)] {
        println!("| {name} | {before} | {first} | {second} | {ours} |");
    }
}

pub fn speed() {
    println!("\n| File | Input | `fes reduce`, ms | `pbesparelm` | `pbesconstelm` |\n|---|---|--:|--:|--:|");
    for (name, text) in heavy::files().into_iter().filter(|_| has_peers()) {
        for (input, path, runs) in [("text", text.clone(), 1), ("pbes", text.with_extension("pbes"), 3)] {
            let (ours, flags) =
                (time(FES, &["reduce".as_ref(), &path], 5), [format!("-i{input}"), format!("-o{input}")]);
            let [first, second] =
                PEERS.map(|peer| time(peer, &[flags[0].as_ref(), flags[1].as_ref(), &path], runs) / ours);
            println!(
                "| {name} | {} | {ours:.0} | {first:.1}× | {second:.1}× |",
                if input == "text" { input } else { "compiled" }
            );
        }
    }
}
