//! Random graphs, too large for iteration: the solution against its mirror image, and against its bounds.

use dashu_ratio::RBig;
use fastrand::Rng;
use fes_meter::{Limits, Meter};
use fes_reals::{Node, Real, Side, System, Term, Test};
use fes_theory::Sign;

/// With `Side::Low`, the mirror image of that with `Side::High`: all values are negated.
fn random_system(seed: u64, up: Side, meter: &Meter) -> (System, Vec<Node>) {
    let (random, mut system) = (&mut Rng::with_seed(seed), System::default());
    let (count, blocks) = (random.u32(2..30), random.u32(1..5));
    let sign =
        |block: u32| if (block + seed as u32).is_multiple_of(2) == (up == Side::High) { Sign::Mu } else { Sign::Nu };
    let variables: Vec<Node> = (0..count).map(|at| system.variable(sign(at * blocks / count), at)).collect();
    let direction = if up == Side::High { 1 } else { -1 };
    let fraction = |above: i32, below: u32| Real::from(RBig::from(above) / RBig::from(below));
    for &variable in &variables {
        let [a, b, c] = [(); 3].map(|()| variables[random.usize(..variables.len())]);
        let [floor, ceiling, offset] =
            [-9..0, 0..9, -2..3].map(|range| system.constant(fraction(direction * random.i32(range), 3)));
        let [first, second] = [(); 2].map(|()| system.constant(fraction(random.i32(1..4), random.u32(3..6))));
        let terms = [Term { node: a, factor: first }, Term { node: b, factor: second }, offset.into()];
        let test = [Test::AboveBottom, Test::NotNegative, Test::Positive, Test::Top][random.usize(..4)];
        let other =
            if random.u8(..8) > 0 { c } else { system.test(if up == Side::High { test } else { test.dual() }, c) };
        let mut body = system.sum(up, &terms, meter).unwrap();
        for (side, operand, odds) in
            [(up, other, 3), (up.opposite(), other, 3), (up, floor, 9), (up.opposite(), ceiling, 9)]
        {
            body = if random.u8(..10) < odds { system.extreme(side, vec![body, operand]) } else { body };
        }
        system.define(variable, body);
    }
    (system, variables)
}

fn values(system: &System, variables: &[Node], meter: &Meter) -> Vec<Real> {
    let solution = system.solve(variables, Side::Low, meter).unwrap();
    variables.iter().map(|&variable| solution.value(variable).clone()).collect()
}

fn negated(value: Real) -> Real {
    value.finite().map_or(if value == Real::Top { Real::Bottom } else { Real::Top }, |number| (-number).into())
}

#[test]
fn the_mirror_image_has_the_negated_solution() {
    let meter = &Meter::new(Limits::NONE, |_| true);
    for seed in 0..300 {
        let [(system, variables), (mirror, mirrored)] =
            [Side::High, Side::Low].map(|up| random_system(seed, up, meter));
        let expected: Vec<Real> = values(&system, &variables, meter).into_iter().map(negated).collect();
        assert_eq!(values(&mirror, &mirrored, meter), expected, "seed {seed}");
    }
}

#[test]
fn estimates_enclose_the_solution_and_are_mostly_close() {
    let (meter, mut all, mut close) = (&Meter::new(Limits::NONE, |_| true), 0, 0);
    for seed in 0..300 {
        let (system, variables) = random_system(seed, Side::High, meter);
        let exact = values(&system, &variables, meter);
        for sweeps in [2, 128] {
            let [lower, upper] =
                [Side::Low, Side::High].map(|side| system.estimate(&variables, side, sweeps, meter).unwrap());
            for ((lower, exact), upper) in lower.iter().zip(&exact).zip(&upper) {
                assert!(lower <= exact && exact <= upper, "seed {seed}: {lower:?}, {exact:?}, {upper:?}");
                let width = lower.finite().zip(upper.finite()).map(|(lower, upper)| upper - lower);
                close += usize::from(sweeps > 2 && width.is_some_and(|it| it * RBig::from(1_000_000) < RBig::ONE));
            }
        }
        all += exact.len();
    }
    assert!(close > all / 2, "{close} of {all}");
}
