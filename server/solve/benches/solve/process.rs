//! Runs a program within a limit, and times it.

use std::io::Read;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

/// The unit of processor time in Linux's `/proc`.
const TICK: Duration = Duration::from_millis(10);

#[derive(Clone, Copy)]
pub enum Clock {
    Wall,
    /// The processor time of the process without that of its children, such as a compiler. Linux only.
    Own,
}

pub enum Run {
    /// The last line that it printed, and the seconds.
    Answered(String, f64),
    Stopped,
    Failed,
}

fn own_time(process: u32) -> Duration {
    let status = std::fs::read_to_string(format!("/proc/{process}/stat")).expect("this is Linux");
    let fields = status.rsplit_once(')').expect("the name is in brackets").1.split_whitespace();
    // User time and system time.
    TICK * fields.skip(11).take(2).map(|ticks| ticks.parse::<u32>().expect("a number")).sum()
}

pub fn run(command: &mut Command, clock: Clock, limit: Duration) -> Run {
    let start = Instant::now();
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::null()).spawn().expect("the program starts");
    let (mut pipe, process) = (child.stdout.take().expect("it is piped"), child.id());
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut text = String::new();
        _ = pipe.read_to_string(&mut text);
        _ = sender.send(text);
    });
    let used = || match clock {
        Clock::Wall => start.elapsed(),
        Clock::Own => own_time(process),
    };
    let printed = loop {
        let Some(left) = limit.checked_sub(used()) else { break None };
        if let Ok(text) = receiver.recv_timeout(left) {
            break Some(text);
        }
    };
    // The pipe closes as the process ends, and its times can be read until it is waited for.
    let seconds = used().as_secs_f64();
    if printed.is_none() {
        _ = child.kill();
    }
    match (child.wait().expect("it is a child").success(), printed) {
        (_, None) => Run::Stopped,
        (true, Some(text)) => Run::Answered(text.lines().last().unwrap_or_default().into(), seconds),
        (false, Some(_)) => Run::Failed,
    }
}
