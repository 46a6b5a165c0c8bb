//! Holds the corpus and every editor's queries against the parsers, with no need for tree-sitter's CLI.

use std::path::{Path, PathBuf};
use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator, Tree};
use tree_sitter_language::LanguageFn;

struct Grammar {
    language: LanguageFn,
    corpus: &'static str,
    /// The grammar's own folder, and then those of the editors.
    queries: &'static [&'static str],
}

const FES: Grammar = Grammar {
    language: tree_sitter_fes::LANGUAGE,
    corpus: "test/corpus",
    queries: &["queries", "../editors/neovim/queries/fes", "../editors/helix/queries"],
};
const HES: Grammar = Grammar {
    language: tree_sitter_fes::HES_LANGUAGE,
    corpus: "hes/test/corpus",
    queries: &["hes/queries", "../editors/neovim/queries/hes", "../editors/helix/hes"],
};
const CADP: Grammar = Grammar {
    language: tree_sitter_fes::CADP_LANGUAGE,
    corpus: "cadp/test/corpus",
    queries: &["cadp/queries", "../editors/helix/cadp"],
};

fn parse(grammar: &Grammar, source: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&grammar.language.into()).unwrap();
    parser.parse(source, None).unwrap()
}

fn files(folder: &str) -> Vec<(PathBuf, String)> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let files: Vec<_> = paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect();
    assert!(!files.is_empty(), "{folder} is empty");
    files
}

/// Each case's title, source and expected tree.
fn corpus(grammar: &Grammar) -> Vec<[String; 3]> {
    let mut cases = Vec::new();
    for (path, text) in files(grammar.corpus) {
        let parts: Vec<&str> = text.split(&format!("{}\n", "=".repeat(80))).skip(1).collect();
        assert!(!parts.is_empty(), "{} has no case", path.display());
        for case in parts.chunks(2) {
            let (source, tree) = case[1].split_once(&"-".repeat(80)).unwrap();
            cases.push([case[0].trim(), source, tree].map(str::to_owned));
        }
    }
    cases
}

#[test]
fn parses_the_corpus() {
    let without_fields =
        |tree: &str| tree.split_whitespace().filter(|word| !word.ends_with(':')).collect::<Vec<_>>().join(" ");
    for grammar in [&FES, &HES, &CADP] {
        for [title, source, expected] in corpus(grammar) {
            let found = parse(grammar, &source).root_node().to_sexp();
            assert_eq!(without_fields(&found), without_fields(&expected), "{title}");
        }
    }
}

#[test]
fn no_half_typed_equation_spoils_its_neighbours() {
    let whole = "nu B(n: Nat) = (A && val(n > 0)) || (forall m: Nat. B(m + 1));";
    let others = ["mu A = B;", "mu C = A || C;", "ν D = C", "init A;"];
    for typed in (2..whole.len()).map(|length| &whole[..length]) {
        let source = format!("pbes {}\n{typed}\n{}", others[0], others[1..].join("\n"));
        let tree = parse(&FES, &source);
        for other in others {
            let start = source.find(other).unwrap();
            let node = tree.root_node().descendant_for_byte_range(start, start + other.len()).unwrap();
            assert!(node.byte_range().len() == other.len() && !node.has_error(), "{other} beside {typed}");
        }
    }
}

#[test]
fn every_pattern_of_every_query_compiles_and_matches() {
    [&FES, &HES, &CADP].into_iter().for_each(check_queries);
}

/// Our captures that Helix's themes know by another name. For others it takes the longest prefix that it knows.
const IN_HELIX: &[(&str, &str)] = &[
    ("@boolean", "@constant.builtin.boolean"),
    ("@number", "@constant.numeric.integer"),
    ("@number.float", "@constant.numeric.float"),
    ("@keyword.repeat", "@keyword.control.repeat"),
    ("@keyword.type", "@keyword.storage.type"),
    ("@variable.member", "@variable.other.member"),
];
const IN_NEOVIM: &[(&str, &str)] = &[("@comment", "@comment @spell")];

/// `UPDATE_EXPECT=1` writes them.
#[test]
fn the_editors_have_the_highlights_of_the_grammars() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    for grammar in [&FES, &HES, &CADP] {
        let source = format!("{}/highlights.scm", grammar.queries[0]);
        let text = std::fs::read_to_string(root.join(&source)).unwrap();
        for folder in &grammar.queries[1..] {
            let names = if folder.contains("helix") { IN_HELIX } else { IN_NEOVIM };
            let header = format!(
                "; Generated from tree-sitter-fes/{source} by\n; UPDATE_EXPECT=1 cargo test -p tree-sitter-fes\n"
            );
            let copy = format!("{header}\n{}", renamed(&text, names));
            expect_test::expect_file![root.join(folder).join("highlights.scm")].assert_eq(&copy);
        }
    }
}

fn renamed(query: &str, names: &[(&str, &str)]) -> String {
    let is_separator = |character: char| character.is_whitespace() || "()[]".contains(character);
    let rename = |piece: &str| {
        let word = piece.trim_end_matches(is_separator);
        match names.iter().find(|(ours, _)| *ours == word) {
            Some((_, theirs)) => piece.replace(word, theirs),
            None => piece.to_owned(),
        }
    };
    query.split_inclusive(is_separator).map(rename).collect()
}

fn check_queries(grammar: &Grammar) {
    let cases: Vec<(Tree, String)> =
        corpus(grammar).into_iter().map(|[_, source, _]| (parse(grammar, &source), source)).collect();
    for (path, text) in grammar.queries.iter().copied().flat_map(files) {
        let query =
            Query::new(&grammar.language.into(), &text).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
        let mut has_matched = vec![false; query.pattern_count()];
        for (tree, source) in &cases {
            let mut cursor = QueryCursor::new();
            let matches = cursor.matches(&query, tree.root_node(), source.as_bytes());
            matches.for_each(|found| has_matched[found.pattern_index] = true);
        }
        let idle = has_matched.iter().position(|matched| !matched);
        let idle = idle.and_then(|pattern| text[query.start_byte_for_pattern(pattern)..].lines().next());
        assert_eq!(idle, None, "a pattern of {} matches nothing in the corpus", path.display());
    }
}
