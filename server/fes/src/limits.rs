//! The solver's budgets, shared by the flags and the settings.

use fes_ide::Budget;
use std::time::Duration;

/// For the solutions that hints, hover and actions show unasked.
pub const BACKGROUND: Budget = Budget { time: Duration::from_secs(1), states: 500_000, memory: 200 << 20 };
/// For what the symbolic solver then adds to those.
pub const REASONING: Budget = Budget { time: Duration::from_secs(2), ..BACKGROUND };

/// The most that a run takes with Z3, which may take as much again, and needs 128 MB for each of two processes.
pub const fn memory_with_z3(budget: &Budget) -> usize {
    budget.memory.saturating_add(if budget.memory > 256 << 20 { budget.memory } else { 256 << 20 })
}

const TIME_LIMIT: f64 = 60.0;
const MAX_STATES: usize = 100_000_000;
const MAX_MEMORY: usize = 4096;

#[derive(Clone, Debug, clap::Args, serde::Serialize, serde::Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[command(next_help_heading = "Budget")]
pub struct Limits {
    /// Answer unknown after this many seconds
    #[arg(long, value_name = "SECONDS", default_value_t = TIME_LIMIT, value_parser = seconds, visible_alias = "timeout")]
    time_limit: f64,
    /// Answer unknown beyond this many instances of variables
    #[arg(long, value_name = "N", default_value_t = MAX_STATES)]
    #[serde(deserialize_with = "count")]
    max_states: usize,
    /// Answer unknown beyond this many megabytes
    #[arg(long, value_name = "MB", default_value_t = MAX_MEMORY)]
    #[serde(deserialize_with = "count")]
    max_memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { time_limit: TIME_LIMIT, max_states: MAX_STATES, max_memory: MAX_MEMORY }
    }
}

impl Limits {
    pub fn budget(&self) -> Budget {
        let time = Duration::try_from_secs_f64(self.time_limit.max(0.0)).unwrap_or(Duration::MAX);
        Budget { time, states: self.max_states, memory: self.max_memory.saturating_mul(1 << 20) }
    }
}

/// JSON has one kind of number, so an editor may write a count as `1e9` or `1000.0`.
fn count<'de, D: serde::Deserializer<'de>>(source: D) -> Result<usize, D::Error> {
    let number: f64 = serde::Deserialize::deserialize(source)?;
    if number < 0.0 { Err(serde::de::Error::custom("it cannot be negative")) } else { Ok(number as usize) }
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|seconds| *seconds >= 0.0).ok_or("expected a number of seconds, such as 2.5")
}
