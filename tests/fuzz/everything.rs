//! Fuzzes the parser, the checker, the formatter, the solver and the actions together.

#![no_main]

#[path = "../../server/ide/tests/ide/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    // Reading alone is much faster, so most inputs get only that.
    if bytes.len().is_multiple_of(4) { exercise::exercise(&text) } else { drop(exercise::read(&text)) }
});
