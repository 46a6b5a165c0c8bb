//! The log on standard error, which is silent unless `FES_LOG` holds a filter.

use std::io::{Write, stderr};
use tracing::Level;
use tracing_subscriber::filter::Targets;
use tracing_subscriber::prelude::*;

const VARIABLE: &str = "FES_LOG";

pub fn start() {
    let Some(text) = std::env::var(VARIABLE).ok().filter(|text| !text.is_empty()) else { return };
    let mut filter = match text.parse::<Targets>() {
        Ok(filter) => filter,
        Err(error) => {
            let _ = writeln!(stderr(), "warning: {VARIABLE} is no filter such as `info` or `fes=debug`: {error}");
            return;
        }
    };
    // salsa logs every query that it runs, which would bury the rest.
    if !text.contains("salsa") {
        let level = filter.default_level().and_then(|level| level.into_level()).map(|level| level.min(Level::WARN));
        filter = filter.with_target("salsa", level);
    }
    let lines = tracing_subscriber::fmt::layer().with_writer(stderr).log_internal_errors(false);
    tracing_subscriber::registry().with(filter).with(lines).init();
}
