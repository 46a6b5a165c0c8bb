//! Random systems, against nested iteration and against themselves.

use crate::oracle::{Example, Number};
use crate::{AMPLE, answer, input};
use fastrand::Rng;
use fes_solve::Control;

/// `FES_TEST_SEEDS` asks for more.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("FES_TEST_SEEDS").map_or(usual, |count| count.parse().unwrap())
}

fn solution(text: &str) -> Vec<Number> {
    let answers = input(text).solver().solve_all(&AMPLE, &Control::NONE).unwrap();
    answers.into_iter().map(|(_, answer)| Number::parse(&answer.expect(text).value.to_string())).collect()
}

#[test]
fn the_solution_is_a_fixpoint_between_the_rounded_iterations() {
    let (mut all, mut finite, mut pinned) = (0, 0, 0);
    for example in seeds(3000).map(Example::random) {
        let found = solution(&example.to_string());
        let (lower, upper) = (example.rounded_solution(false), example.rounded_solution(true));
        for (at, (_, body)) in example.0.iter().enumerate() {
            assert_eq!(body.value(&found), found[at], "X{at} in {example}");
            assert!((&lower[at]..=&upper[at]).contains(&&found[at]), "{lower:?} {found:?} {upper:?} in {example}");
            all += 1;
            finite += usize::from(matches!(found[at], Number::Finite(_)));
            pinned += usize::from(lower[at].is_near(&upper[at]));
        }
    }
    assert!(finite > all / 2 && pinned > all * 9 / 10, "of {all} values, {finite} are finite and {pinned} pinned down");
}

/// A condition on `w` that is always true keeps it from being an accumulator.
#[test]
fn an_accumulator_changes_no_value() {
    for seed in seeds(60) {
        let random = &mut Rng::with_seed(seed);
        let mut pick = |choices: &str| random.choice(choices.split(", ").collect::<Vec<_>>()).unwrap().to_owned();
        let mut call = || {
            format!("X({}, n + 1, {})", pick("w + 1, w, w - k, 2 + w, w + 1, w + n mod 2, 0 - w"), pick("0, 1, 2, k"))
        };
        let calls = [call(), call(), call(), call()];
        let text = format!(
            "pres {} X(w: Int, n, k: Nat) = GUARD && (val(n == 22) && val({}) || val(n < 22) && (\
             ((val(1/3) * {} + val({}) * {}) {} (val(k < 2) && {})) {} ({} + val({})))); \
             mu Y = {}X(3, 0, 0); init Y;",
            pick("mu, nu"),
            pick("w, w / 22, 5 - 2 * w, w * k, k"),
            calls[0],
            pick("2/3, 2/3, 2/3, 1/2"),
            calls[1],
            pick("||, ||, +"),
            calls[2],
            pick("||, &&"),
            calls[3],
            pick("0, 1/2, -k, w"),
            pick("-, val(1) * "),
        );
        assert_eq!(answer(&text.replace("GUARD", "true")), answer(&text.replace("GUARD", "val(w < 1000)")), "{text}");
    }
}
