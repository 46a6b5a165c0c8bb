//! The solver against the literal semantics.

use crate::oracle::{Example, Features};
use crate::{AMPLE, decide, games, init, solver, system_in, truths};
use fes_data::{Body, FormulaKind, TypedSystem};
use fes_solve::{Control, Ending, Instantiation, Player, Solver, Unknown};
use fes_syntax::Dialect;
use fes_theory::Sign;

/// Every variable, with the arguments of `init`.
fn goals(system: &TypedSystem) -> Vec<Body> {
    let FormulaKind::Instance(_, arguments) = &init(system).formula.kind else { panic!("init is an instance") };
    let goal = |index| Body { locals: vec![], formula: FormulaKind::Instance(index, arguments.clone()).into() };
    (0..system.equations.len()).map(goal).collect()
}

fn agrees_with_the_oracle(seeds: u64, features: Features) {
    let mut seen = [0; 2];
    for seed in 0..seeds {
        let example = Example::new(seed, features);
        let (system, lts) = (system_in(Dialect::Paper, &example.to_string()), example.lts());
        let found = truths(decide(&system, features.modal.then_some(&lts), &goals(&system)));
        let bounds = example.solution(false).into_iter().zip(example.solution(true));
        let expected: Vec<_> = bounds
            .inspect(|&(low, _)| seen[usize::from(low)] += 1)
            .map(|(low, high)| if low == high { Ok(low) } else { Err(Unknown::Free("F".into())) })
            .collect();
        assert_eq!(found, expected, "{example}{lts:?}");
    }
    assert!(seen.iter().all(|&count| count > seeds / 2), "one-sided examples: {seen:?}");
}

#[test]
fn boolean_systems() {
    agrees_with_the_oracle(3000, Features::default());
}

#[test]
fn boolean_systems_with_a_free_variable() {
    agrees_with_the_oracle(2000, Features { free: true, ..Features::default() });
}

#[test]
fn parameterised_systems() {
    agrees_with_the_oracle(3000, Features { data: true, ..Features::default() });
}

#[test]
fn modal_systems() {
    agrees_with_the_oracle(2000, Features { modal: true, ..Features::default() });
}

#[test]
fn systems_with_everything() {
    agrees_with_the_oracle(1000, Features { data: true, modal: true, free: true });
}

#[test]
fn exported_games_and_explanations() {
    for seed in 0..2000 {
        let modal = seed % 3 == 0;
        let example = Example::new(seed, Features { data: seed % 2 == 0, modal, free: false });
        let (system, value) = (system_in(Dialect::Paper, &example.to_string()), example.solution(false)[0]);
        let lts = example.lts();
        let solver = Instantiation { system: &system, lts: modal.then_some(&lts) };
        let (game, _) = solver.to_game(&AMPLE, &Control::NONE).unwrap();
        assert_eq!(games::solved(&game).winners[0] == Player::Even, value, "{example}");
        let explanation = solver.explain(&AMPLE, &Control::NONE).unwrap();
        assert_eq!(explanation.solution, value.into(), "{example}");
        assert_eq!(explanation.path[0].split('(').next(), game.label(0).unwrap().split('(').next());
        let mut into_states = explanation.moves[..explanation.path.len()].iter().skip(1);
        assert!(modal || into_states.all(|way| way.operand.is_some()), "{example}");
        if let Ending::Loop { start, variable, sign } = explanation.ending {
            assert_eq!(sign == Sign::Nu, value, "{example}");
            assert!(explanation.path[start..].iter().min().unwrap().starts_with(&variable));
        }
    }
}

/// Thousands of states, so that both searches run and partial games are solved on the way.
fn large_system(random: &mut fastrand::Rng) -> String {
    let is_acyclic = random.bool();
    let mut text = String::from("pbes");
    for equation in 0..3 {
        let mut step = || {
            let (target, factor, offset) = (random.u8(..3), random.u8(1..9), random.u8(1..99));
            match is_acyclic {
                true => format!("X{target}(n + 1 + (n * {factor} + {offset}) mod 61)"),
                false => format!("X{target}((n * {factor} + {offset}) mod 1999)"),
            }
        };
        let [a, b, c] = [step(), step(), step()];
        let mut connective = || if random.bool() { "&&" } else { "||" };
        let moves = format!("{a} {} ({b} {} {c})", connective(), connective());
        let end = format!("val(n > 2000 && n mod {} == 0)", random.u8(2..5));
        let sign = if random.bool() { "mu" } else { "nu" };
        let alive = format!("val(n <= 2000 && n != {})", random.u16(..3000));
        text += &format!(" {sign} X{equation}(n: Nat) = {end} || {alive} && ({moves});");
    }
    text + " init X0(0);"
}

#[test]
fn stopping_early_agrees_with_the_whole_game() {
    let mut explored_far = 0;
    for seed in 0..100 {
        let text = large_system(&mut fastrand::Rng::with_seed(seed));
        let system = crate::system(&text);
        let (game, _) = solver(&system).to_game(&AMPLE, &Control::NONE).unwrap();
        let value = games::solved(&game).winners[0] == Player::Even;
        let solution = decide(&system, None, &goals(&system));
        assert_eq!(solution.answers[0], Ok(value.into()), "{text}");
        assert!(solution.answers.iter().all(Result::is_ok), "{text}");
        explored_far += usize::from(solution.states > 2500);
    }
    assert!(explored_far > 20, "{explored_far}");
}
