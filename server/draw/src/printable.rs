//! Users' names, cut to a length and without the characters that no format can hold.

const MAX_NAME_LENGTH: usize = 24;

pub(crate) fn shorten(name: &str) -> String {
    printable(name, MAX_NAME_LENGTH)
}

/// Neither XML nor DOT has a way to write every control character.
pub(crate) fn printable(text: &str, max_length: usize) -> String {
    let is_cut = text.chars().nth(max_length).is_some();
    let kept = text.chars().take(max_length.saturating_sub(usize::from(is_cut)));
    let is_unwritable = |character: char| character.is_control() || matches!(character, '\u{FFFE}' | '\u{FFFF}');
    kept.map(|character| if is_unwritable(character) { '\u{FFFD}' } else { character })
        .chain(is_cut.then_some('…'))
        .collect()
}
