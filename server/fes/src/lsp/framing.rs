//! Messages as bytes: their headers, and bodies that are not quite JSON.

use serde_json::Value;
use std::io::{self, BufRead, Read, Write};

const MAX_HEADER_LENGTH: u64 = 1 << 16;
/// A document of the largest size, with every character escaped.
const MAX_MESSAGE_LENGTH: u64 = 6 * fes_ide::MAX_FILE_SIZE as u64;

/// The next body, or none at the end of the input. Text that is no header is skipped.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Option<Vec<u8>>> {
    let mut length = None;
    let length = loop {
        let mut line = Vec::new();
        if input.by_ref().take(MAX_HEADER_LENGTH).read_until(b'\n', &mut line)? == 0 {
            return Ok(None);
        }
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // The header may follow the rest of a body whose length was understated.
        match (line.rsplit_once("content-length:"), length) {
            (Some((_, value)), _) => length = value.trim().parse().ok().filter(|&length| length <= MAX_MESSAGE_LENGTH),
            (None, Some(length)) if line.trim().is_empty() => break length,
            _ => {}
        }
    };
    let mut body = Vec::new();
    input.take(length).read_to_end(&mut body)?;
    Ok((body.len() as u64 == length).then_some(body))
}

pub(super) fn write(output: &mut impl Write, body: &[u8]) -> io::Result<()> {
    write!(output, "Content-Length: {}\r\n\r\n", body.len())?;
    output.write_all(body)?;
    output.flush()
}

pub(super) fn parse(body: &[u8]) -> serde_json::Result<Value> {
    serde_json::from_slice(body).or_else(|_| serde_json::from_str(&mended(body)))
}

/// Replaces bytes that are not UTF-8, and escapes of half a surrogate pair. Neovim sends the first
/// and VS Code the second, and losing their message would put the document out of step.
fn mended(body: &[u8]) -> String {
    let text = String::from_utf8_lossy(body);
    let unit = |rest: &str| u16::from_str_radix(rest.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), &*text);
    while let Some(at) = rest.find('\\') {
        mended += &rest[..at];
        rest = &rest[at..];
        let (length, is_whole) = match unit(rest) {
            Some(0xD800..0xDC00) if matches!(unit(&rest[6..]), Some(0xDC00..0xE000)) => (12, true),
            Some(0xD800..0xE000) => (6, false),
            _ => (rest.ceil_char_boundary(2), true),
        };
        mended += if is_whole { &rest[..length] } else { "\u{FFFD}" };
        rest = &rest[length..];
    }
    mended + rest
}
