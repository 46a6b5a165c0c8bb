//! How time and memory grow with the size of a file: `cargo bench -p fes [-- PART…]`.

mod check;
#[path = "../e2e/client.rs"]
mod client;
mod editing;
mod heavy;
mod reals;
mod reduce;
mod shapes;

const FES: &str = env!("CARGO_BIN_EXE_fes");

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let parts: [(&str, fn()); 9] = [
        ("heavy-check", heavy::check),
        ("heavy-edit", heavy::latency),
        ("check", check::run),
        ("edit", editing::latency),
        ("memory", editing::memory),
        ("reduce-totals", reduce::totals),
        ("reduce", reduce::speed),
        ("pressolve", reals::beside_pressolve),
        ("reals", reals::alone),
    ];
    for (name, run) in parts {
        if wanted.is_empty() || wanted.iter().any(|word| word == name) {
            run();
        }
    }
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn milliseconds(job: impl FnOnce()) -> f64 {
    let started = std::time::Instant::now();
    job();
    started.elapsed().as_secs_f64() * 1000.0
}

/// A figure of `/proc/PID/status` in megabytes; none where there is no such file.
fn megabytes(process: u32, field: &str) -> Option<f64> {
    let status = std::fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let kilobytes: f64 =
        status.lines().find_map(|line| line.strip_prefix(field))?.trim().trim_end_matches(" kB").parse().ok()?;
    Some(kilobytes / 1024.0)
}
