//! Parity games: reading, printing, and strategies checked by a verifier of their own.

use fes_solve::game::{Game, GameSolution, Player};
use fes_solve::{Budget, Control, Unknown};
use std::collections::BTreeSet;

/// Checks that each player's moves keep a play among their nodes, and win every loop there.
pub fn verify(game: &Game, solution: &GameSolution) {
    let nodes = 0..game.node_count();
    let plays = |node: usize| -> Vec<usize> {
        let all: Vec<usize> = game.successors(node).iter().map(|&next| next as usize).collect();
        let chosen = solution.strategy(node);
        assert_eq!(chosen.is_some(), game.owner(node) == solution.winners[node]);
        assert!(chosen.is_none_or(|chosen| all.contains(&chosen)));
        chosen.map_or(all, |chosen| vec![chosen])
    };
    let edges: Vec<Vec<usize>> = nodes.clone().map(plays).collect();
    let mut sources = vec![Vec::new(); edges.len()];
    for node in nodes.clone() {
        for &next in &edges[node] {
            assert_eq!(solution.winners[next], solution.winners[node], "{node} can be left");
            sources[next].push(node);
        }
    }
    let priorities = game.priorities();
    for top in priorities.iter().copied().collect::<BTreeSet<_>>() {
        let lower = |node: usize| priorities[node] <= top;
        let components = components(&edges, &sources, &lower);
        for node in nodes.clone().filter(|&node| priorities[node] == top) {
            let on_loop = edges[node].iter().any(|&next| components[next] == components[node]);
            assert!(!on_loop || solution.winners[node] == Player::of_priority(top), "{node} loses");
        }
    }
}

/// Kosaraju's algorithm on the nodes that are `kept`.
fn components(edges: &[Vec<usize>], sources: &[Vec<usize>], kept: &dyn Fn(usize) -> bool) -> Vec<Option<usize>> {
    let (mut seen, mut finished) = (vec![false; edges.len()], Vec::new());
    let mut stack: Vec<(usize, bool)> = (0..edges.len()).map(|node| (node, false)).collect();
    while let Some((node, is_leaving)) = stack.pop() {
        if is_leaving {
            finished.push(node);
        } else if kept(node) && !std::mem::replace(&mut seen[node], true) {
            stack.push((node, true));
            stack.extend(edges[node].iter().map(|&next| (next, false)));
        }
    }
    let mut components = vec![None; edges.len()];
    let mut stack: Vec<(usize, usize)> = finished.into_iter().map(|node| (node, node)).collect();
    while let Some((node, root)) = stack.pop() {
        if kept(node) && components[node].is_none() {
            components[node] = Some(root);
            stack.extend(sources[node].iter().map(|&source| (source, root)));
        }
    }
    components
}

pub fn solved(game: &Game) -> GameSolution {
    let solution = game.solve(&Budget::UNLIMITED, &Control::NONE).unwrap();
    verify(game, &solution);
    solution
}

#[test]
fn strategies_win_random_games() {
    for seed in 0..6000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let size = random.usize(1..if seed % 20 == 0 { 400 } else { 30 });
        let (priorities, degree, reach) = (random.usize(1..=size), random.usize(1..5), random.usize(1..=size));
        let line = |node: usize| {
            let (priority, owner) = (random.usize(0..=priorities), random.u8(0..2));
            let successors: Vec<String> = (0..random.usize(1..=degree))
                .map(|_| ((node + size - reach + random.usize(0..=2 * reach)) % size).to_string())
                .collect();
            format!("{node} {priority} {owner} {};\n", successors.join(","))
        };
        solved(&Game::parse(&(0..size).map(line).collect::<String>()).unwrap());
    }
}

const SPARSE: &str = "\u{feff}parity 9;\r\nstart 4;\r9 10 1 4, 9 \"a; b\";\n\n4  3 0 9,\n 4; 7 0 0 7";

#[test]
fn gaps_labels_and_line_ends() {
    let game = Game::parse(SPARSE).unwrap();
    let printed = "parity 9;\nstart 4;\n9 10 1 4,9 \"a; b\";\n4 3 0 9,4;\n7 0 0 7;\n";
    assert_eq!(game.to_string(), printed);
    assert_eq!(Game::parse(printed).unwrap().to_string(), printed);
    assert_eq!((game.start(), game.label(0), game.label(1)), (1, Some("a; b"), None));
    let ranges = game.ranges(0).unwrap();
    let parts = [ranges.number, ranges.priority, ranges.successors].map(|range| &SPARSE[range]);
    assert_eq!(parts, ["9", "10", "4, 9"]);
    assert_eq!(solved(&game).winners, [Player::Even; 3]);
    let rewritten = SPARSE.replace("9 10", "9 2").replace("4  3", "4  1");
    assert_eq!(game.with_priorities(SPARSE, &[2, 1, 0]), rewritten);
}

#[test]
fn every_bad_line_is_located() {
    let text =
        "start 8;\n0 1 2 0;\n1 1 0;\n2 1 0 1, 9;\n2 0 0 2;\n3 é\n4 99999999999 0 4;\n5 0 0 5 \"x\n6 0 0 6\n7 0 0 7;";
    let errors = Game::parse(text).unwrap_err();
    let found: Vec<_> = errors.iter().map(|e| (&text[e.range.clone()], &*e.message)).collect();
    assert_eq!(
        found,
        [
            ("8", "there is no node 8"),
            ("2", "an owner is 0 (even) or 1 (odd)"),
            ("1", "node 1 has no successor"),
            ("9", "there is no node 9"),
            ("2", "node 2 is defined twice"),
            ("é", "expected a priority, found `é`"),
            ("99999999999", "a priority can be at most 4294967295"),
            ("", "expected `\"`, found the end of the line"),
            ("", "expected `;`, found the end of the line"),
        ]
    );
    assert_eq!(Game::parse("").unwrap_err()[0].message, "expected a node, found the end of the file");
}

/// Copies of `text` with a few characters dropped or replaced.
pub fn mutations(text: &str) -> impl Iterator<Item = String> {
    let letters: Vec<char> = "0123456789 ,;\"\n\r()é".chars().collect();
    (0..5000).map(move |seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let mutate = |letter| match random.u8(0..50) {
            0 => None,
            1 => random.choice(&letters).copied(),
            _ => Some(letter),
        };
        text.chars().filter_map(mutate).collect()
    })
}

#[test]
fn a_damaged_game_is_solved_or_located() {
    for text in mutations(SPARSE) {
        match Game::parse(&text) {
            Ok(game) => _ = solved(&game),
            Err(errors) => assert!(errors.iter().all(|e| text.get(e.range.clone()).is_some())),
        }
    }
}

#[test]
fn solving_a_game_can_be_cancelled() {
    let control = Control { cancelled: &|| true, ..Control::NONE };
    let found = Game::parse(SPARSE).unwrap().solve(&Budget::UNLIMITED, &control);
    assert_eq!(found.unwrap_err(), Unknown::Cancelled);
}
