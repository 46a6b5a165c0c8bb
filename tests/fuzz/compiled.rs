//! Fuzzes the reader of compiled files. Give it a folder of small `.pbes` and `.pres` files to start from.

#![no_main]

const LIMIT: usize = 1 << 20;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(text) = fes_compiled::to_text(bytes, LIMIT) {
        assert!(text.len() <= LIMIT && text.is_ascii() && !text.contains('@'), "{text}");
    }
});
