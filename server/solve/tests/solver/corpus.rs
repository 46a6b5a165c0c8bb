//! The answers of mCRL2 on the corpus.

use crate::{AMPLE, solve_init};
use fes_syntax::Dialect;
use std::fs::read_to_string;

#[test]
fn known_solutions() {
    for folder in ["written", "cases", "models"].into_iter().filter_map(fes_testing::corpus) {
        for row in read_to_string(folder.join("expected.tsv")).unwrap().lines().skip(1) {
            let columns: Vec<&str> = row.split('\t').collect();
            if let Ok(expected) = columns[2].parse() {
                let text = read_to_string(folder.join(columns[0])).unwrap();
                let system = fes_data::check_text(&text, Dialect::Mcrl2).expect(columns[0]);
                assert_eq!(solve_init(&system, &AMPLE), Ok(expected), "{}", columns[0]);
            }
        }
    }
}
