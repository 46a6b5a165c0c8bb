//! Random systems in CADP's format against their literal semantics, and conversions to it.

use crate::hes::{answer, boolean_system, converted};
use crate::oracle::{BOOLEANS, System};
use crate::{Subject, damage, mcrl2};
use fastrand::Rng;
use fes_ide::{ActionKind, Budget, Code, Control, Format, Refusal};
use std::collections::{BTreeMap, BTreeSet};

/// A block's number and the number of a variable in it.
type Variable = (usize, usize);

struct Equation {
    is_conjunction: bool,
    constants: Vec<bool>,
    variables: Vec<Variable>,
}

struct Blocks {
    are_nu: Vec<bool>,
    equations: BTreeMap<Variable, Equation>,
}

impl Blocks {
    /// Without `any_way`, a block depends on no block with a lower number.
    fn random(random: &mut Rng, any_way: bool) -> Blocks {
        let sizes: Vec<usize> = (0..random.usize(1..5)).map(|_| random.usize(1..4)).collect();
        let mut equations = BTreeMap::new();
        for (block, index) in
            sizes.iter().enumerate().flat_map(|(block, &size)| (0..size).map(move |index| (block, index)))
        {
            let mut equation = Equation { is_conjunction: random.bool(), constants: Vec::new(), variables: Vec::new() };
            for _ in 0..random.usize(1..3) {
                let first = if any_way && random.u8(..4) == 0 { 0 } else { block };
                let other = random.usize(first..sizes.len());
                match random.u8(..4) {
                    0 => equation.constants.push(random.bool()),
                    _ => equation.variables.push((other, random.usize(..sizes[other]))),
                }
            }
            equations.insert((block, index), equation);
        }
        Blocks { are_nu: sizes.iter().map(|_| random.bool()).collect(), equations }
    }

    /// In any order, and with gaps between the indexes.
    fn text(&self, random: &mut Rng) -> String {
        let block_text = |(block, &is_nu): (usize, &bool)| {
            let line = |(&(_, index), equation): (&Variable, &Equation)| {
                let name = |&(other, index): &Variable| match other == block && random.bool() {
                    true => format!("X{}", 3 * index),
                    false => format!("X{}_{}", 3 * index, 2 * other),
                };
                let operands: Vec<String> =
                    equation.variables.iter().map(name).chain(equation.constants.iter().map(bool::to_string)).collect();
                format!(
                    "X{} = {}\n",
                    3 * index,
                    operands.join(if equation.is_conjunction { " and " } else { " (* c *) or " })
                )
            };
            let mut lines: Vec<String> = self.equations.range((block, 0)..(block + 1, 0)).map(line).collect();
            random.shuffle(&mut lines);
            let clauses = random.choice(["", " unique", " mode 1", " unique mode 0"]).unwrap();
            format!(
                "block {} B{}{clauses} is\n{}end block\n",
                if is_nu { "nu" } else { "mu" },
                2 * block,
                lines.concat()
            )
        };
        let mut blocks: Vec<String> = self.are_nu.iter().enumerate().map(block_text).collect();
        random.shuffle(&mut blocks);
        blocks.concat()
    }

    /// Block by block, from the last.
    fn solution(&self) -> Vec<(String, bool)> {
        let mut values: BTreeMap<Variable, bool> =
            self.equations.keys().map(|&own| (own, self.are_nu[own.0])).collect();
        for block in (0..self.are_nu.len()).rev() {
            for (&own, equation) in self.equations.range((block, 0)..(block + 1, 0)).cycle().take(16) {
                let mut operands =
                    equation.variables.iter().map(|other| values[other]).chain(equation.constants.clone());
                values.insert(own, operands.any(|value| value != equation.is_conjunction) != equation.is_conjunction);
            }
        }
        let named = values.iter().map(|((block, index), &value)| (format!("X{}_{}", 3 * index, 2 * block), value));
        BTreeMap::from_iter(named).into_iter().collect()
    }
}

fn is_on_loop<T: Copy + Ord>(start: T, successors: impl Fn(T) -> Vec<T>) -> bool {
    reached(start, successors).contains(&start)
}

/// By a path that is not empty.
fn reached<T: Copy + Ord>(start: T, successors: impl Fn(T) -> Vec<T>) -> BTreeSet<T> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![start]);
    while let Some(next) = pending.pop() {
        pending.extend(successors(next).into_iter().filter(|&found| seen.insert(found)));
    }
    seen
}

#[test]
fn a_block_is_flipped_exactly_if_it_has_no_loop() {
    let (mut flips, has_judge) = (0, mcrl2::is_installed());
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let blocks = Blocks::random(random, false);
        let (subject, solution) = (Subject::unsolved(&blocks.text(random), Format::Cadp), blocks.solution());
        assert_eq!(subject.solution(), solution, "{}", subject.text);
        let effective = |own: Variable| {
            let equation = &blocks.equations[&own];
            if equation.constants.contains(&!equation.is_conjunction) { Vec::new() } else { equation.variables.clone() }
        };
        let has_loop = |block: usize| blocks.equations.keys().any(|&own| own.0 == block && is_on_loop(own, effective));
        for &(block, index) in blocks.equations.keys() {
            let actions =
                subject.actions(subject.analysis.variable_named(&format!("X{}_{}", 3 * index, 2 * block)).unwrap());
            assert_eq!(
                Vec::from_iter(actions.iter().map(|action| action.kind)),
                vec![ActionKind::FlipSign; usize::from(!has_loop(block))]
            );
            for after in actions.iter().map(|action| subject.after(action)) {
                assert!(after.contains(&format!(
                    "block {} B{}",
                    if blocks.are_nu[block] { "mu" } else { "nu" },
                    2 * block
                )));
                assert_eq!(Subject::unsolved(&after, Format::Cadp).solution(), solution, "{after}");
                flips += 1;
            }
        }
        let hints = subject.analysis.diagnostics();
        assert_eq!(hints.len(), (0..blocks.are_nu.len()).filter(|&block| !has_loop(block)).count(), "{}", subject.text);
        let text = converted(&subject.text, Format::Cadp, Format::Mcrl2);
        assert_eq!(Subject::unsolved(&text, Format::Mcrl2).solution(), solution, "{text}");
        assert_eq!(text.matches("% c").count(), subject.text.matches("(* c").count());
        if has_judge && seed < 15 {
            assert_eq!(mcrl2::solve(&mcrl2::compile(&text).unwrap()), Some(Ok(solution[0].1)), "{text}");
        }
    }
    assert!(flips > 100);
}

#[test]
fn exactly_the_cycles_of_blocks_are_errors() {
    for seed in 0..400 {
        let random = &mut Rng::with_seed(seed);
        let blocks = Blocks::random(random, true);
        let others = |block: usize| {
            let variables =
                blocks.equations.range((block, 0)..(block + 1, 0)).flat_map(|(_, equation)| &equation.variables);
            variables.map(|variable| variable.0).filter(|&other| other != block).collect::<Vec<_>>()
        };
        let errors = Subject::unsolved(&blocks.text(random), Format::Cadp).analysis.errors();
        assert_eq!(errors.is_empty(), !(0..blocks.are_nu.len()).any(|block| is_on_loop(block, others)));
        for error in errors {
            let shown = error.message.split('`').nth(1).unwrap().split(" → ");
            let cycle: Vec<usize> = shown.map(|name| name[1..].parse::<usize>().unwrap() / 2).collect();
            assert_eq!((error.code, cycle.first()), (Code::BlockCycle, cycle.last()));
            assert!(cycle.len() > 2 && cycle.windows(2).all(|step| others(step[0]).contains(&step[1])));
        }
    }
}

#[test]
fn a_system_is_converted_exactly_if_the_theorems_remove_its_alternation() {
    let mut outcomes = BTreeSet::new();
    for (text, size) in (0..600).map(boolean_system) {
        let system = System::parse(&text);
        let matters = |from: usize, to: usize| {
            let value = |bits: usize| {
                system.equations[from].1.value(&BOOLEANS, &Vec::from_iter((0..=size).map(|at| (bits >> at & 1) as i8)))
            };
            (0..1 << size).any(|bits| value(bits) != value(bits ^ 1 << to))
        };
        let among =
            |first: usize, from: usize| reached(from, |at| (first..size).filter(|&to| matters(at, to)).collect());
        let leads = |x: usize, y: usize| among(x, x).contains(&y) && among(x, y).contains(&x);
        let nests = |x: usize, y: usize| leads(x, y) && leads(y, y) && system.equations[x].0 != system.equations[y].0;
        let alternates = among(0, 0).into_iter().any(|x| (x..size).any(|y| nests(x, y)));
        match Subject::unsolved(&text, Format::Mcrl2).analysis.convert(
            Format::Cadp,
            None,
            &Budget::UNLIMITED,
            &Control::NONE,
        ) {
            Ok(blocks) => {
                assert!(!alternates, "{text}");
                let values = Subject::unsolved(&blocks.result, Format::Cadp).solution();
                assert_eq!(values[0], ("X0_0".to_owned(), answer(&text, Format::Mcrl2)), "{text}\n{}", blocks.result);
            }
            Err(refusal) => assert!(
                alternates
                    && matches!(&refusal, Refusal::Unsupported(why) if why.matches("leads the loop").count() == 2),
                "{text}\n{refusal:?}"
            ),
        }
        outcomes.insert(alternates);
    }
    assert_eq!(outcomes.len(), 2);
}

#[test]
fn damaged_files_break_nothing() {
    let pieces = [
        "block ",
        " end ",
        " mu ",
        " is ",
        "=",
        " X0 ",
        "_1",
        " B0 ",
        " and ",
        "(*",
        "*)",
        "\r",
        ";",
        "é",
        "99999999999",
    ];
    let random = &mut Rng::with_seed(1);
    for _ in 0..2_000 {
        let text = Blocks::random(random, true).text(random);
        damage::exercise(&damage::damaged(random, &text, &pieces), Format::Cadp);
    }
}
