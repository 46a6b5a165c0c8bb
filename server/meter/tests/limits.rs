//! Each limit halts the work, and no sooner than it is passed.

use fes_meter::{Halt, Limits, Meter};
use std::cell::Cell;
use std::time::{Duration, Instant};

#[test]
fn the_limit_on_steps_is_exact() {
    for steps in [0, 5, 100_000] {
        let meter = Meter::new(Limits { steps, ..Limits::NONE }, |_| true);
        assert!((0..steps).all(|_| meter.spend(1).is_ok()));
        assert_eq!([meter.spend(1), meter.spend(0)], [Err(Halt::Steps); 2]);
    }
}

#[test]
fn the_caller_is_asked_at_once_and_then_seldom() {
    let asked = Cell::new(0);
    let meter = Meter::new(Limits::NONE, |_| asked.replace(asked.get() + 1) < 3);
    let done = (0..1 << 20).take_while(|_| meter.spend(1).is_ok()).count();
    assert_eq!((done, meter.spend(1)), (3 << 15, Err(Halt::Cancelled)));
}

#[test]
fn time_counts_from_its_start() {
    let limits = Limits { time: Duration::ZERO, ..Limits::NONE };
    assert_eq!(Meter::new(limits, |_| true).poll(), Ok(()));
    let meter = Meter::new(Limits { since: Some(Instant::now()), ..limits }, |_| true);
    assert_eq!(meter.spend(1), Err(Halt::Time(Duration::ZERO)));
}

#[test]
fn a_lease_or_a_part_counts_until_it_is_dropped() {
    let meter = Meter::new(Limits { memory: 100, ..Limits::NONE }, |_| true);
    let (lease, part) = (meter.lease(), meter.part());
    meter.hold(10);
    lease.set(60);
    lease.set(50);
    assert_eq!([meter.afford(40), meter.afford(41)], [Ok(()), Err(Halt::Memory(100))]);
    part.hold(41);
    assert!(part.spend(7).is_err());
    assert_eq!((meter.poll(), meter.steps()), (Err(Halt::Memory(100)), 0));
    drop((lease, part));
    assert_eq!((meter.poll(), meter.bytes()), (Ok(()), 10));
}
