//! Puts the play that decides an answer into words.

use crate::wording::arrows;
use fes_solve::game::{Game, Player};
use fes_solve::{Ending, Explanation};

pub(super) fn in_words(explanation: &Explanation) -> String {
    let Explanation { value, path, ending, opponent_had_choices } = explanation;
    let mut lines: Vec<String> = path
        .iter()
        .enumerate()
        .map(|(index, step)| format!("  {} {step}", if index == 0 { " " } else { "→" }))
        .collect();
    match ending {
        Ending::Constant => lines.push(format!("The right-hand side of the last step is {value}.")),
        Ending::Loop { start, variable, sign } => {
            lines.push(format!("  → {} again", path[*start]));
            lines.push(format!("The earliest equation on this loop is `{sign} {variable}`, so the loop is {value}."));
        }
    }
    if *opponent_had_choices {
        let operands = if *value { "conjunctions" } else { "disjunctions" };
        lines.push(format!("The other operands of the {operands} on the way are {value} too."));
    }
    lines.join("\n")
}

pub(super) fn explain_game(game: &Game, solution: &fes_solve::game::GameSolution) -> (bool, String) {
    let mut step_of = vec![None; game.node_count()];
    let mut play = Vec::new();
    let mut node = game.start();
    while step_of[node].is_none() {
        step_of[node] = Some(play.len());
        play.push(node);
        node = solution.strategy(node).unwrap_or(game.successors(node)[0] as usize);
    }
    let highest = play[step_of[node].unwrap_or(0)..].iter().map(|&node| game.priorities()[node]).max().unwrap_or(0);
    let steps: Vec<String> = play.iter().chain([&node]).map(|&node| game.number(node).to_string()).collect();
    let even_wins = solution.winners[game.start()] == Player::Even;
    let winner = if even_wins { "even" } else { "odd" };
    (
        even_wins,
        format!(
            "  {}\nThe highest priority on the loop is {highest}, so {winner} wins, and does so against any other moves too.",
            arrows(&steps)
        ),
    )
}
