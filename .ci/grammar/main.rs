//! Generates each grammar's `src` from its `grammar.js`. With `--check` it only tells whether that would change anything.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const ABI_VERSION: usize = 15;
const GRAMMARS: [&str; 3] = ["tree-sitter-fes", "tree-sitter-fes/cadp", "tree-sitter-fes/hes"];
const GENERATED: [&str; 6] = [
    "grammar.json",
    "node-types.json",
    "parser.c",
    "tree_sitter/alloc.h",
    "tree_sitter/array.h",
    "tree_sitter/parser.h",
];

type Fallible<T> = Result<T, Box<dyn Error>>;

/// The generated files that differ from those in the repository, with their new content.
fn changes(grammar: &Path, scratch: &Path) -> Fallible<Vec<(&'static str, Vec<u8>)>> {
    let folder = scratch.to_str().ok_or("the path of the temporary folder is not UTF-8")?;
    tree_sitter_generate::generate_parser_in_directory(grammar, Some(folder), None, ABI_VERSION, None, None)?;
    let mut changes = Vec::new();
    for name in GENERATED {
        let fresh = fs::read(scratch.join(name))?;
        if fs::read(grammar.join("src").join(name)).ok().as_ref() != Some(&fresh) {
            changes.push((name, fresh));
        }
    }
    Ok(changes)
}

fn generate(folder: &str, is_check: bool) -> Fallible<()> {
    let grammar = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(folder).canonicalize()?;
    let scratch = env::temp_dir().join(format!("fes-grammar-{}", std::process::id()));
    fs::create_dir(&scratch)?;
    let changes = changes(&grammar, &scratch);
    fs::remove_dir_all(&scratch)?;
    let changes = changes?;
    if is_check && !changes.is_empty() {
        let names: Vec<&str> = changes.iter().map(|(name, _)| *name).collect();
        return Err(
            format!("not generated from {folder}/grammar.js: {}; run .ci/generate-parser", names.join(", ")).into()
        );
    }
    fs::create_dir_all(grammar.join("src/tree_sitter"))?;
    for (name, content) in changes {
        fs::write(grammar.join("src").join(name), content)?;
        println!("wrote {folder}/src/{name}");
    }
    Ok(())
}

fn run(is_check: bool) -> Fallible<()> {
    GRAMMARS.into_iter().try_for_each(|folder| generate(folder, is_check))
}

fn main() -> ExitCode {
    let outcome = match &env::args().skip(1).collect::<Vec<_>>()[..] {
        [] => run(false),
        [flag] if flag == "--check" => run(true),
        _ => Err("the only option is --check".into()),
    };
    outcome.inspect_err(|error| eprintln!("error: {error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
