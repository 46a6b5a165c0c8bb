//! The encodings in which people save text, read and written back without loss.

use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A stray byte is kept as this private-use character plus its value.
const STRAY: u32 = 0x10_FF00;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Charset {
    Utf8,
    /// UTF-8 with stray bytes, as after pasting from a file in a code page.
    Mixed,
    Utf16 {
        big_endian: bool,
    },
    /// It maps every byte to a character and back, so it also keeps comments in other code pages.
    Windows1252,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Encoding {
    charset: Charset,
    has_mark: bool,
}

/// The text without a byte-order mark.
pub(super) fn decode(mut bytes: Vec<u8>) -> Result<(String, Encoding), &'static str> {
    let (charset, mark) = match bytes[..] {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is in UTF-32; save it as UTF-8"),
        [0xEF, 0xBB, 0xBF, ..] => (Charset::Utf8, 3),
        [0xFF, 0xFE, ..] => (Charset::Utf16 { big_endian: false }, 2),
        [0xFE, 0xFF, ..] => (Charset::Utf16 { big_endian: true }, 2),
        [1..=255, 0, 1..=255, 0, ..] | [0xBC | 0xBD, 0x03, ..] => (Charset::Utf16 { big_endian: false }, 0),
        [0, 1..=255, 0, 1..=255, ..] | [0x03, 0xBC | 0xBD, ..] => (Charset::Utf16 { big_endian: true }, 0),
        _ => (Charset::Utf8, 0),
    };
    bytes.drain(..mark);
    let encoding = Encoding { charset, has_mark: mark > 0 };
    if let Charset::Utf16 { big_endian } = charset {
        let text =
            if big_endian { UTF_16BE } else { UTF_16LE }.decode_without_bom_handling_and_without_replacement(&bytes);
        return Ok((text.ok_or("it starts like UTF-16, but is not valid UTF-16")?.into_owned(), encoding));
    }
    Ok(match String::from_utf8(bytes) {
        Ok(text) => (text, encoding),
        Err(error) if is_mostly_utf8(error.as_bytes()) => {
            let kept = |byte: &u8| char::from_u32(STRAY + u32::from(*byte));
            let chunks = error.as_bytes().utf8_chunks();
            let text =
                chunks.flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().filter_map(kept))).collect();
            (text, Encoding { charset: Charset::Mixed, ..encoding })
        }
        Err(error) => {
            let text = WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned();
            (text, Encoding { charset: Charset::Windows1252, ..encoding })
        }
    })
}

fn is_mostly_utf8(bytes: &[u8]) -> bool {
    let decoded =
        || bytes.utf8_chunks().flat_map(|chunk| chunk.valid().chars()).filter(|character| !character.is_ascii());
    let stray: usize = bytes.utf8_chunks().map(|chunk| chunk.invalid().len()).sum();
    decoded().map(char::len_utf8).sum::<usize>() >= stray && decoded().all(|character| u32::from(character) < STRAY)
}

impl Encoding {
    pub(super) const UTF_8: Encoding = Encoding { charset: Charset::Utf8, has_mark: false };

    /// Whether the file is in no form of Unicode, so that its characters beyond ASCII are a guess.
    pub(super) fn is_guessed(self) -> bool {
        matches!(self.charset, Charset::Mixed | Charset::Windows1252)
    }
    /// Nothing if the text has a character that the encoding lacks.
    pub(super) fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.has_mark { "\u{FEFF}" } else { "" };
        Some(match self.charset {
            Charset::Utf8 => [mark, text].concat().into_bytes(),
            Charset::Mixed => {
                let mut bytes = Vec::new();
                for character in mark.chars().chain(text.chars()) {
                    match u32::from(character).checked_sub(STRAY) {
                        Some(byte) => bytes.push(byte as u8),
                        None => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
                    }
                }
                bytes
            }
            Charset::Utf16 { big_endian } => {
                let units = mark.encode_utf16().chain(text.encode_utf16());
                units.flat_map(if big_endian { u16::to_be_bytes } else { u16::to_le_bytes }).collect()
            }
            Charset::Windows1252 => {
                let (bytes, _, is_lossy) = WINDOWS_1252.encode(text);
                (!is_lossy).then(|| [mark.as_bytes(), &bytes].concat())?
            }
        })
    }
}
