//! Parity games, with their strategies checked by a verifier of their own.

use fes_solve::{Budget, Control, Ending, Explanation, Game, GameNode, Input, Player, Solver, Strategies, Unknown};
use std::collections::BTreeSet;

/// Checks that each player's moves keep a play among their nodes, and win every loop there.
pub fn verify(game: &Game, solution: &Strategies) {
    let nodes = 0..game.node_count();
    let plays = |node: usize| -> Vec<usize> {
        let all: Vec<usize> = game.successors(node).iter().map(|&next| next as usize).collect();
        let chosen = solution.winning_move(node);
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

pub fn solved(game: &Game) -> Strategies {
    let solution = game.strategies(&Budget::UNLIMITED, &Control::NONE).unwrap();
    verify(game, &solution);
    solution
}

fn game(nodes: &[(u32, Player, Vec<u32>)]) -> Game {
    let nodes = nodes.iter().zip(0..);
    Game::new(
        nodes.map(|(&(priority, owner, ref successors), number)| GameNode {
            number,
            priority,
            owner,
            successors,
            label: "",
        }),
        0,
    )
}

#[test]
fn strategies_win_random_games() {
    for seed in 0..6000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let size = random.usize(1..if seed % 20 == 0 { 400 } else { 30 });
        let (priorities, degree, reach) = (random.usize(1..=size), random.usize(1..5), random.usize(1..=size));
        let node = |node: usize| {
            let (priority, owner) = (random.u32(0..=priorities as u32), Player::of_priority(random.u32(0..2)));
            let successors = (0..random.usize(1..=degree))
                .map(|_| ((node + size - reach + random.usize(0..=2 * reach)) % size) as u32);
            (priority, owner, successors.collect())
        };
        solved(&game(&(0..size).map(node).collect::<Vec<_>>()));
    }
}

#[test]
fn a_play_ends_in_the_loop_that_decides() {
    let game = game(&[(7, Player::Odd, vec![1, 2]), (2, Player::Even, vec![0, 2]), (1, Player::Odd, vec![1])]);
    let found = (&game).explain(&Budget::UNLIMITED, &Control::NONE).unwrap();
    let (path, ending) = (vec!["0".into(), "1".into(), "2".into()], Ending::GameLoop { start: 1, priority: 2 });
    assert_eq!(found, Explanation { solution: true.into(), path, moves: vec![], ending, opponent_had_choices: true });
}

#[test]
fn solving_a_game_can_be_cancelled() {
    let control = Control { cancelled: &|| true, ..Control::NONE };
    let input = Input::Game(game(&[(0, Player::Even, vec![0])]).into());
    assert_eq!(input.solver().solve(&Budget::UNLIMITED, &control), Err(Unknown::Cancelled));
}
