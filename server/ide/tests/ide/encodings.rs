//! Energy parity games and weighted dependency graphs, through their encodings and directly.

use crate::Subject;
use fastrand::Rng;
use fes_ide::{Budget, Control, Format, apply_edits};
use std::collections::BTreeMap;

/// Nothing stands for infinity.
type Amount = Option<i64>;

fn least(amounts: impl Iterator<Item = Amount>) -> Amount {
    amounts.flatten().min()
}

fn greatest(mut amounts: impl Iterator<Item = Amount>) -> Amount {
    amounts.try_fold(0, |most, amount| Some(most.max(amount?)))
}

fn spelt(amount: Amount) -> String {
    amount.map_or("true".to_owned(), |amount| amount.to_string())
}

fn joined(operands: impl Iterator<Item = String>, operator: &str, empty: &str) -> String {
    operands.reduce(|a, b| format!("{a} {operator} {b}")).map_or(empty.to_owned(), |text| format!("({text})"))
}

/// Checks the values before and after minimising, and says whether that changed the text.
fn check(text: &str, expected: &BTreeMap<String, String>) -> bool {
    let minimised = apply_edits(text, &Subject::unsolved(text, Format::Mcrl2).analysis.minimise().unwrap().edits);
    for text in [text, &minimised] {
        let solver = Subject::unsolved(text, Format::Mcrl2).analysis.solver(None).unwrap();
        let answers = solver.solve_all(&Budget::UNLIMITED, &Control::NONE).unwrap().result;
        let found = answers.into_iter().map(|(name, answer)| (name, answer.unwrap().value.to_string()));
        assert_eq!(&found.collect::<BTreeMap<_, _>>(), expected, "{text}");
    }
    minimised != text
}

struct Vertex {
    priority: usize,
    is_even: bool,
    /// Each with its gain.
    moves: Vec<(usize, i64)>,
}

/// With the highest priority first.
struct EnergyGame(Vec<Vertex>);

impl EnergyGame {
    fn random(random: &mut Rng) -> EnergyGame {
        let count = random.usize(2..=6);
        let vertex = |_| Vertex {
            priority: random.usize(..4),
            is_even: random.u8(..3) > 0,
            moves: (0..random.usize(1..=3)).map(|_| (random.usize(..count), random.i64(-3..=3))).collect(),
        };
        let mut vertices: Vec<Vertex> = (0..count).map(vertex).collect();
        vertices.sort_by_key(|vertex| std::cmp::Reverse(vertex.priority));
        EnergyGame(vertices)
    }

    /// The least credit with which even wins each vertex, by lifting a measure priority by priority.
    fn credits(&self, capacity: i64) -> Vec<Amount> {
        let mut credits = vec![None; self.0.len()];
        self.lift(4, capacity, &mut credits);
        credits
    }

    fn lift(&self, priorities: usize, capacity: i64, credits: &mut Vec<Amount>) {
        let Some(priority) = priorities.checked_sub(1) else { return };
        let own = || self.0.iter().enumerate().filter(|(_, vertex)| vertex.priority == priority);
        own().for_each(|(at, _)| credits[at] = (priority % 2 == 0).then_some(0));
        loop {
            self.lift(priority, capacity, credits);
            let before = credits.clone();
            for (at, vertex) in own() {
                let needs = vertex.moves.iter().map(|&(to, gain)| Some((before[to]? - gain).max(0)));
                credits[at] = if vertex.is_even { least(needs) } else { greatest(needs) }.filter(|&it| it <= capacity);
            }
            if *credits == before {
                return;
            }
        }
    }

    /// `W3_2` says whether even wins vertex 3 with a credit of 2.
    fn as_pbes(&self, capacity: i64) -> String {
        let mut text = "pbes\n".to_owned();
        for (at, vertex) in self.0.iter().enumerate() {
            let moves = vertex.moves.iter().map(|(to, gain)| format!("X{to}(min(c + {gain}, {capacity}))"));
            let moves = joined(moves, if vertex.is_even { "||" } else { "&&" }, "");
            text += &format!("{} X{at}(c: Int) = val(c >= 0) && {moves};\n", ["nu", "mu"][vertex.priority % 2]);
        }
        for at in 0..self.0.len() {
            text.extend((0..=capacity).map(|credit| format!("nu W{at}_{credit} = X{at}({credit});\n")));
        }
        text + "init W0_0;\n"
    }

    fn as_pres(&self) -> String {
        let equation = |(at, vertex): (usize, &Vertex)| {
            let moves = vertex.moves.iter().map(|(to, gain)| format!("(N{to} + val({}))", -gain));
            let moves = joined(moves, if vertex.is_even { "&&" } else { "||" }, "");
            format!("{} N{at} = val(0) || {moves};\n", ["mu", "nu"][vertex.priority % 2])
        };
        format!("pres\n{}init N0;\n", self.0.iter().enumerate().map(equation).collect::<String>())
    }
}

#[test]
fn energy_parity_games() {
    let (mut changed, mut need_credit) = (0, 0);
    for seed in 0..200 {
        let random = &mut Rng::with_seed(seed);
        let (game, capacity) = (EnergyGame::random(random), random.i64(2..=6));
        let wins = game.credits(capacity).into_iter().enumerate().flat_map(|(at, needed)| {
            (0..=capacity).map(move |c| (format!("W{at}_{c}"), needed.is_some_and(|needed| needed <= c).to_string()))
        });
        changed += usize::from(check(&game.as_pbes(capacity), &wins.collect()));
        // No game of this size has use for more.
        let unlimited = game.credits(100);
        need_credit += usize::from(unlimited.iter().any(|&credit| credit > Some(0)));
        let credits = unlimited.into_iter().enumerate().map(|(at, credit)| (format!("N{at}"), spelt(credit)));
        changed += usize::from(check(&game.as_pres(), &credits.collect()));
    }
    assert!(changed > 100 && need_credit > 40, "{changed} were minimised, and {need_credit} need credit");
}

enum Edge {
    /// Its targets with their weights.
    Hyper(Vec<(usize, i64)>),
    /// Its target and its threshold.
    Cover(usize, i64),
}

impl Edge {
    fn targets(&self) -> Vec<usize> {
        match self {
            Edge::Hyper(branches) => branches.iter().map(|branch| branch.0).collect(),
            Edge::Cover(target, _) => vec![*target],
        }
    }
}

/// Starts with every node at infinity, and lowers one until none can be.
fn assignment(graph: &[Vec<Edge>]) -> Vec<Amount> {
    let mut values: Vec<Amount> = vec![None; graph.len()];
    let mut waiting: Vec<usize> = (0..graph.len()).collect();
    while let Some(node) = waiting.pop() {
        let value = least(graph[node].iter().map(|edge| match edge {
            Edge::Hyper(branches) => greatest(branches.iter().map(|&(to, weight)| Some(values[to]? + weight))),
            Edge::Cover(to, threshold) => values[*to].filter(|value| value <= threshold).map(|_| 0),
        }));
        if std::mem::replace(&mut values[node], value) != value {
            waiting.extend((0..graph.len()).filter(|&at| graph[at].iter().any(|edge| edge.targets().contains(&node))));
        }
    }
    values
}

fn is_on_cycle(graph: &[Vec<Edge>], node: usize) -> bool {
    let (mut reached, mut pending) = (vec![false; graph.len()], vec![node]);
    while let Some(at) = pending.pop() {
        pending
            .extend(graph[at].iter().flat_map(Edge::targets).filter(|&to| !std::mem::replace(&mut reached[to], true)));
    }
    reached[node]
}

#[test]
fn weighted_dependency_graphs() {
    let (mut changed, mut positive) = (0, 0);
    for seed in 0..300 {
        let random = &mut Rng::with_seed(seed);
        let count = random.usize(2..=12);
        let edge = |random: &mut Rng| match random.u8(..6) {
            0 => Edge::Cover(random.usize(..count), random.i64(0..8)),
            _ => Edge::Hyper((0..random.usize(..3)).map(|_| (random.usize(..count), random.i64(0..5))).collect()),
        };
        let graph: Vec<Vec<Edge>> =
            (0..count).map(|_| (0..random.usize(1..=2)).map(|_| edge(random)).collect()).collect();
        let equation = |(node, edges): (usize, &Vec<Edge>)| {
            let edges = edges.iter().map(|edge| match edge {
                Edge::Hyper(branches) => {
                    joined(branches.iter().map(|(to, weight)| format!("(A{to} + val({weight}))")), "||", "val(0)")
                }
                Edge::Cover(to, threshold) => format!("condeq(A{to} + val(-{threshold}), val(0), true)"),
            });
            // Off the cycles any sign will do, which gives `minimise` something to do.
            let sign = if is_on_cycle(&graph, node) { "nu" } else { "mu" };
            format!("{sign} A{node} = {};\n", joined(edges, "&&", "true"))
        };
        let text = format!("pres\n{}init A0;\n", graph.iter().enumerate().map(equation).collect::<String>());
        let values = assignment(&graph);
        positive += usize::from(values.iter().any(|&value| value > Some(0)));
        let named = values.into_iter().enumerate().map(|(node, value)| (format!("A{node}"), spelt(value)));
        changed += usize::from(check(&text, &named.collect()));
    }
    assert!(changed > 100 && positive > 100, "{changed} were minimised, and {positive} have a positive value");
}
