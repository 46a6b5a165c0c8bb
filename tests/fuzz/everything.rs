//! Fuzzes the parser, the checker, the formatter, the solver and the actions together.

#![no_main]

#[path = "../../server/ide/tests/ide/exercise.rs"]
mod exercise;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exercise::exercise(&String::from_utf8_lossy(bytes)));
