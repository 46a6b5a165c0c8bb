//! Random systems and terms, against instantiation and against their duals.

use super::{BRIEF, closed_forms, proved, z3};
use crate::oracle::{Example, Features};
use crate::{AMPLE, peers, solve_init, system, with_condition};
use fastrand::Rng;
use fes_solve::Budget;

const HEAD: &str = "sort C = struct red | green | blue; map next: C -> C; eqn next(red) = green; next(green) = blue;
    next(blue) = red; pbes";
const PARAMETERS: &str = "(n: Nat, i: Int, c: C)";
const FEW_STATES: Budget = Budget { states: 2_000, ..AMPLE };

/// `FES_TEST_SEEDS=1000..2000` makes a longer run.
fn seeds(count: u64) -> std::ops::Range<u64> {
    let chosen = std::env::var("FES_TEST_SEEDS").ok();
    let ends = chosen.as_deref().and_then(|range| range.split_once(".."));
    ends.map_or(0..count, |(start, end)| start.parse().unwrap()..end.parse().unwrap())
}

fn pick(random: &mut Rng, options: &str) -> String {
    let options: Vec<&str> = options.split(" ~ ").collect();
    options[random.usize(..options.len())].replace('K', &random.u8(..4).to_string())
}

/// A formula and its dual. `k` is the innermost bound variable, or else `n`.
fn formula(random: &mut Rng, equations: usize, is_finite: bool, k: &str, depth: u32) -> [String; 2] {
    match random.u8(if depth == 0 { 0..4 } else { 1..12 }) {
        0 | 1 => {
            let tests = "n == K ~ n > K ~ i < K ~ i >= -K ~ i == n ~ i + K <= n ~ n mod 2 == 0 ~ c == red ~ c < blue \
                ~ i div 2 == -1 ~ i mod 3 == 1 ~ k < i ~ k != n ~ 2 * k == i";
            let test = pick(random, tests).replace('k', k);
            [format!("val({test})"), format!("val(!({test}))")]
        }
        2..5 => {
            let n = pick(random, "n ~ n ~ n + 1 ~ max(0, n - 1) ~ max(0, n - 1) ~ K ~ k ~ n div 2 ~ abs(i)")
                .replace('k', k);
            let i = pick(random, "i ~ i ~ i + 1 ~ i - 1 ~ i - 2 ~ -K ~ -i ~ i - k").replace('k', k);
            let (n, i) = if is_finite { (format!("min({n}, 5)"), format!("max(-4, min({i}, 4))")) } else { (n, i) };
            let call = format!("X{}({n}, {i}, {})", random.usize(..equations), pick(random, "c ~ c ~ next(c) ~ red"));
            [call.clone(), call]
        }
        5..11 => {
            let [a, b] = [(); 2].map(|()| formula(random, equations, is_finite, k, depth - 1));
            let operators = if random.bool() { ["&&", "||"] } else { ["||", "&&"] };
            [0, 1].map(|side| format!("({} {} {})", a[side], operators[side], b[side]))
        }
        _ => {
            let (k, guards) =
                (format!("k{depth}"), if is_finite { "k <= K ~ k < n" } else { "k <= K ~ k < n ~ k > i ~ true" });
            let (guard, body) =
                (pick(random, guards).replace('k', &k), formula(random, equations, is_finite, &k, depth - 1));
            let is_forall = random.bool();
            [0, 1].map(|side| match is_forall == (side == 0) {
                true => format!("(forall {k}: Nat. val({guard}) => {})", body[side]),
                false => format!("(exists {k}: Nat. val({guard}) && {})", body[side]),
            })
        }
    }
}

/// A system and its dual, without `init`.
fn equations(random: &mut Rng, is_finite: bool) -> [String; 2] {
    let (count, mut texts) = (random.usize(1..4), [HEAD.to_owned(), HEAD.to_owned()]);
    for index in 0..count {
        let (signs, bodies) =
            (if random.bool() { ["mu", "nu"] } else { ["nu", "mu"] }, formula(random, count, is_finite, "n", 3));
        (0..2).for_each(|side| texts[side] += &format!("\n{} X{index}{PARAMETERS} = {};", signs[side], bodies[side]));
    }
    texts
}

fn arguments(random: &mut Rng) -> String {
    format!("({}, {}, {})", random.u8(..6), random.i8(-4..5), pick(random, "red ~ green ~ blue"))
}

/// Runs `check` on each seed. At least half of them must give it something to compare.
fn mostly(count: u64, mut check: impl FnMut(&mut Rng) -> bool) {
    let compared = seeds(count).filter(|&seed| check(&mut Rng::with_seed(seed))).count();
    println!("compared {compared} of {}", seeds(count).count());
    assert!(2 * compared >= seeds(count).count(), "only {compared} were compared");
}

#[test]
fn finite_systems_agree_with_instantiation() {
    let Some(z3) = z3() else { return };
    mostly(100, |random| {
        let text = format!("{} init X0{};", equations(random, true)[0], arguments(random));
        let expected = solve_init(&system(&text), &AMPLE).unwrap();
        proved(&z3, &system(&text), &BRIEF).inspect(|&found| assert_eq!(found, expected, "{text}")).is_some()
    });
}

#[test]
fn nested_signs_agree_with_the_literal_semantics() {
    let Some(z3) = z3() else { return };
    mostly(100, |random| {
        let example = Example::new(random.u64(..), Features { data: random.bool(), ..Features::default() });
        let typed = crate::system_in(fes_syntax::Dialect::Paper, &example.to_string());
        let expected = example.solution(false)[0];
        proved(&z3, &typed, &BRIEF).inspect(|&found| assert_eq!(found, expected, "{example}")).is_some()
    });
}

#[test]
fn a_system_and_its_dual_are_never_both_proved() {
    let Some(z3) = z3() else { return };
    mostly(60, |random| {
        let (texts, arguments) = (equations(random, false), arguments(random));
        let [own, dual] = texts.each_ref().map(|text| system(&format!("{text} init X0{arguments};")));
        let verdicts = [proved(&z3, &own, &BRIEF), proved(&z3, &dual, &BRIEF).map(|value| !value)];
        let instantiated = solve_init(&own, &Budget { time: BRIEF.time / 30, ..FEW_STATES }).ok();
        let known: Vec<bool> = verdicts.into_iter().chain([instantiated]).flatten().collect();
        assert!(known.iter().all(|&value| value == known[0]), "{verdicts:?} {instantiated:?} {} {arguments}", texts[0]);
        verdicts.iter().all(Option::is_some)
    });
}

#[test]
fn closed_forms_agree_with_instantiation() {
    let Some(z3) = z3() else { return };
    mostly(60, |random| {
        let is_finite = random.bool();
        let [text, _] = equations(random, is_finite);
        let found = closed_forms(&z3, &system(&format!("{text} init X0(0, 0, red);")), &BRIEF);
        let constant = found.survey.variables[0].as_ref().map(|solution| solution.value.to_string());
        let Some(term) = constant.or(found.formulas.get(&0).map(|form| form.condition.text.clone())) else {
            return false;
        };
        for arguments in (0..12).map(|_| arguments(random)) {
            let [expected, claimed] = ["X0", "Claim"].map(|name| {
                let text = format!("{text} nu Claim{PARAMETERS} = val({term}); init {name}{arguments};");
                solve_init(
                    &system(&text),
                    &Budget { time: BRIEF.time / if name == "X0" { 100 } else { 1 }, ..FEW_STATES },
                )
            });
            assert!(expected.is_err() || expected == claimed, "{term} at {arguments} in {text}");
        }
        true
    });
}

#[test]
fn conditions_agree_with_the_evaluator() {
    let Some(z3) = z3() else { return };
    let mut compared = 0;
    for seed in seeds(200) {
        let random = &mut Rng::with_seed(seed);
        let (condition, value) = (peers::generate(random, 'B', 2, "v"), random.i8(-4..5));
        // The bounds keep the variable from being replaced by its value before Z3 sees it.
        let typed = system(&with_condition(
            peers::SPEC,
            &format!("forall v: Int. v >= {value} && v <= {value} => {condition}"),
        ));
        if let (Ok(expected), Some(found)) = (solve_init(&typed, &AMPLE), proved(&z3, &typed, &BRIEF)) {
            assert_eq!(found, expected, "{condition} at {value}");
            compared += 1;
        }
    }
    assert!(4 * compared > seeds(200).count(), "only {compared} were compared");
}
