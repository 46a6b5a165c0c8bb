//! The answers of mCRL2 and Oink on the files in `../shared/corpus`, where that folder exists.

use crate::{AMPLE, games, solve_init};
use fes_solve::game::{Game, Player};
use fes_syntax::Dialect;
use std::fs::read_to_string;
use std::path::Path;

/// Calls `check` with each file's text and the columns of its row.
fn for_each_row(folder: &str, mut check: impl FnMut(&str, &[&str])) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../../shared/corpus").join(folder);
    let Ok(table) = read_to_string(folder.join("expected.tsv")) else {
        return eprintln!("skipped: there is no {}", folder.display());
    };
    for row in table.lines().skip(1) {
        let columns: Vec<&str> = row.split('\t').collect();
        check(&read_to_string(folder.join(columns[0])).unwrap(), &columns);
    }
}

#[test]
fn known_solutions() {
    for folder in ["written", "cases", "models"] {
        for_each_row(folder, |text, columns| {
            if let Ok(expected) = columns[2].parse() {
                let system = fes_data::check_text(text, Dialect::Mcrl2).expect(columns[0]);
                assert_eq!(solve_init(&system, &AMPLE), Ok(expected), "{}", columns[0]);
            }
        });
    }
}

#[test]
fn known_winners() {
    for_each_row("games", |text, columns| {
        let game = Game::parse(text).expect(columns[0]);
        let winners = games::solved(&game).winners;
        let even = winners.iter().filter(|&&winner| winner == Player::Even).count();
        let found = format!("{} {} {even}", winners.len(), winners[game.start()] == Player::Even);
        assert_eq!(found, columns[1..].join(" "), "{}", columns[0]);
    });
}
