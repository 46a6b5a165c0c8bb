//! From bytes to a system.

mod internal;
mod lower;
mod sections;
mod sorts;
mod stream;

pub use sections::read;
pub use stream::is_compiled;
