//! Large components whose values have closed forms.

use crate::{AMPLE, answer, input};
use dashu_ratio::RBig;
use fastrand::Rng;
use fes_solve::Control;

fn walk(sign: &str, steps: &str, last: u32, start: u32) -> String {
    answer(&format!(
        "pres {sign} X(n: Int) = val(0) || val(n == {last}) && val(1) || val(0 < n && n < {last}) && val(1) && ({steps});
        init X({start});"
    ))
}

#[test]
fn the_gambler_is_ruined_as_the_books_say() {
    let fair = "val(1/2) * (X(n - 1) + X(n + 1))";
    assert_eq!([walk("mu", fair, 5000, 1250), walk("nu", fair, 5000, 1250)], ["1/4", "1/4"]);
    let biased = "val(1/3) * X(n + 1) + val(2/3) * X(n - 1)";
    let ruin = |n| RBig::from(2).pow(n) - RBig::ONE;
    assert_eq!(walk("mu", biased, 400, 150), (ruin(150) / ruin(400)).to_string());
    assert_eq!(walk("mu", &format!("({biased}) || ({fair}) || X(n)"), 400, 100), "1/4");
    assert_eq!(walk("mu", &format!("({biased}) && ({fair})"), 400, 150), (ruin(150) / ruin(400)).to_string());
    assert_eq!(walk("mu", &format!("({fair}) && X(n)"), 400, 100), "0");
}

#[test]
fn a_long_ring_needs_no_stack() {
    let text = "pres nu X(n: Nat) = val(n > 0) && (X((n + 1) mod 50000) + val(1)) || val(n == 0) && val(1/2) * X(1) && val(1000000);
        init X(0);";
    assert_eq!(answer(text), "49999");
}

/// The first modulus that is tried divides this system's first pivot.
#[test]
fn an_unlucky_prime_is_passed_over() {
    let prime = (1u64 << 62) - 57;
    let text = format!(
        "pres mu X = val(0) || (val(1 / {0}) * X + val(1 / {0}) * Y + val(1)); \
        mu Y = val(0) || (val(1 / {0}) * X + val(1 / {0}) * Y + val(1) + Z); mu Z = val(0); init X;",
        prime + 1
    );
    assert_eq!(answer(&text), (RBig::from(prime + 1) / RBig::from(prime - 1)).to_string());
}

/// With a discount there is one finite fixpoint, so to be one is enough.
#[test]
fn a_random_discounted_game_gets_a_fixpoint() {
    let (random, count) = (&mut Rng::with_seed(1), 300);
    let mut option = || [random.usize(..count), random.usize(..count), random.usize(..9)];
    let options: Vec<[[usize; 3]; 2]> = (0..count).map(|_| [option(), option()]).collect();
    let equation = |(at, own): (usize, &[[usize; 3]; 2])| {
        let [a, b] = own.map(|[x, y, reward]| format!("(val(3/5) * X{x} + val(1/3) * X{y} + val({reward}))"));
        let sign = ["mu", "nu"][at / 100 % 2];
        format!("{sign} X{at} = val(-1) || val(1000) && ({a} {} {b});", ["||", "&&"][at % 2])
    };
    let text = format!("pres {}", options.iter().enumerate().map(equation).collect::<String>());
    let answers = input(&text).solver().solve_all(&AMPLE, &Control::NONE).unwrap();
    let values: Vec<RBig> = answers.into_iter().map(|(_, it)| it.unwrap().value.to_string().parse().unwrap()).collect();
    for (at, own) in options.iter().enumerate() {
        let [a, b] = own.map(|[x, y, reward]| {
            &values[x] * RBig::from(3) / RBig::from(5) + &values[y] / RBig::from(3) + RBig::from(reward)
        });
        assert_eq!(values[at], if at % 2 == 0 { a.max(b) } else { a.min(b) });
    }
    assert!(values[0].to_string().len() > 100);
}
