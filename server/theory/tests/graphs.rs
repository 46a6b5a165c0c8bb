//! The forest and the minimum against their definitions, on seeded random graphs.

use fes_theory::*;
use std::collections::HashSet;

fn random_graph(random: &mut fastrand::Rng, size: usize) -> Vec<Vec<u32>> {
    let degree = random.usize(2..5);
    (0..size).map(|_| (0..random.usize(..degree)).map(|_| random.u32(..size as u32)).collect()).collect()
}

fn random_signs(random: &mut fastrand::Rng, size: usize) -> Vec<Sign> {
    (0..size).map(|_| if random.bool() { Sign::Mu } else { Sign::Nu }).collect()
}

fn build(edges: &[Vec<u32>]) -> Dependencies {
    let mut builder = DependenciesBuilder::new(edges.len());
    edges.iter().for_each(|successors| builder.push(successors.iter().copied(), true));
    builder.finish()
}

fn reaches(edges: &[Vec<u32>], within: &[usize], from: usize, to: usize) -> bool {
    let mut seen = HashSet::new();
    let mut stack = vec![from];
    while let Some(vertex) = stack.pop() {
        let inside = edges[vertex].iter().map(|&next| next as usize).filter(|next| within.contains(next));
        stack.extend(inside.filter(|&next| seen.insert(next)));
    }
    seen.contains(&to)
}

#[test]
fn leading_is_a_common_loop_among_later_equations() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..600 {
        let size = random.usize(1..24);
        let edges = random_graph(&mut random, size);
        let dependencies = build(&edges);
        for x in 0..size {
            let later: Vec<usize> = (x..size).collect();
            for y in 0..size {
                let expected = reaches(&edges, &later, x, y) && reaches(&edges, &later, y, x);
                assert_eq!(dependencies.leads(x, y), expected, "{x} and {y} in {edges:?}");
                if expected {
                    let Witness::Loop(walk) = dependencies.witness(x, y) else { panic!("no loop in {edges:?}") };
                    assert!(walk.contains(&y) && walk[0] == x && walk[walk.len() - 1] == x);
                    assert!(walk.windows(2).all(|step| step[1] >= x && edges[step[0]].contains(&(step[1] as u32))));
                }
            }
        }
    }
}

/// Tries every sequence of signloop and swaploop steps.
fn fewest_blocks_by_search(edges: &[Vec<u32>], signs: &[Sign]) -> usize {
    let start: Vec<(usize, Sign)> = signs.iter().copied().enumerate().collect();
    let mut seen = HashSet::from([start.clone()]);
    let mut stack = vec![start];
    while let Some(state) = stack.pop() {
        let order: Vec<usize> = state.iter().map(|entry| entry.0).collect();
        for (at, &x) in order.iter().enumerate() {
            let later = &order[at..];
            let (mut flipped, mut swapped) = (state.clone(), state.clone());
            if !reaches(edges, later, x, x) {
                flipped[at].1 = flipped[at].1.flipped();
            }
            if later.get(1).is_some_and(|&y| !reaches(edges, later, x, y) || !reaches(edges, later, y, x)) {
                swapped.swap(at, at + 1);
            }
            stack.extend([flipped, swapped].into_iter().filter(|next| seen.insert(next.clone())));
        }
    }
    seen.iter().map(|state| state.chunk_by(|a, b| a.1 == b.1).count()).min().unwrap()
}

#[test]
fn minimise_equals_exhaustive_search() {
    let mut random = fastrand::Rng::with_seed(2);
    for round in 0..3000 {
        let size = random.usize(1..if round < 500 { 6 } else { 40 });
        let (edges, signs) = (random_graph(&mut random, size), random_signs(&mut random, size));
        let dependencies = build(&edges);
        let system = System { dependencies: &dependencies, signs: &signs, monotonicity: Monotonicity::Negated(0) };
        let Operation::Rearrange(plan) = system.minimise().unwrap().operation().clone() else { panic!() };
        let new_signs: Vec<Sign> = plan.order().iter().map(|&equation| plan.sign(equation)).collect();
        assert_eq!(count_blocks(&new_signs), system.fewest_blocks(), "{edges:?} {signs:?}");
        assert!(plan.flipped(&signs).all(|equation| system.flip(equation).is_ok()));
        assert!(
            (0..size).all(|x| { dependencies.leader(x).is_none_or(|leader| plan.blocks[leader] <= plan.blocks[x]) })
        );
        if count_blocks(&signs) == system.fewest_blocks() {
            assert!(plan.moved.is_empty() && new_signs == signs, "{edges:?} {signs:?}");
        }
        if size < 6 {
            assert_eq!(system.fewest_blocks(), fewest_blocks_by_search(&edges, &signs), "{edges:?} {signs:?}");
        }
    }
}

#[test]
fn minimise_moves_the_one_equation_that_is_out_of_place() {
    let signs = [Sign::Mu, Sign::Nu, Sign::Mu, Sign::Mu, Sign::Mu, Sign::Nu, Sign::Nu];
    let dependencies = build(&(0..7).map(|vertex| vec![vertex]).collect::<Vec<_>>());
    let system = System { dependencies: &dependencies, signs: &signs, monotonicity: Monotonicity::Holds };
    let Operation::Rearrange(plan) = system.minimise().unwrap().operation().clone() else { panic!() };
    assert_eq!((plan.order(), plan.moved), (vec![0, 2, 3, 4, 1, 5, 6], vec![1]));
}

#[test]
fn an_incomplete_equation_may_depend_on_anything() {
    let mut builder = DependenciesBuilder::new(3);
    builder.push([1], true);
    builder.push([], false);
    builder.push([0], true);
    let dependencies = builder.finish();
    assert_eq!([0, 1, 2].map(|x| dependencies.leads(x, x)), [true, true, false]);
    assert_eq!(dependencies.witness(0, 0), Witness::Hidden(1));
    assert_eq!(dependencies.reached_from(2), Err(1));
}

#[test]
fn a_million_nested_loops() {
    let last = 999_999_u32;
    let dependencies = build(&(0..=last).map(|x| vec![x.saturating_sub(1), (x + 1).min(last)]).collect::<Vec<_>>());
    assert!((1..=last as usize).all(|x| dependencies.leader(x) == Some(x - 1)));
}
