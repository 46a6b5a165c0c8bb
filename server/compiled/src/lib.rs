//! The text of a compiled `.pbes`, `.bes` or `.pres` file, as `txt2pbes` and `txt2pres` read it.
//!
//! Terms are shared and come after their parts, and so does all that is made of them. Each pass is
//! therefore one loop: nothing recurses, and the size of the text is known before it is written.
//!
//! The crate is internal to fes, and may change in any release.

mod error;
mod model;
mod print;
mod read;
#[cfg(test)]
mod tests;

pub use error::Error;
pub use read::is_compiled;

/// The text of a compiled file, a declaration or an equation a line, if that has at most `limit` bytes.
pub fn to_text(bytes: &[u8], limit: usize) -> Result<String, Error> {
    print::print(&read::read(bytes)?, limit)
}
