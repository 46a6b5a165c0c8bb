//! Results that depend only on the kinds of the tokens.

use crate::Token;
use rustc_hash::FxHashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

/// The total length, in tokens, of the shapes that are remembered.
const CACHED_TOKENS: usize = 100_000;

/// Remembers results by the kinds of the tokens, up to a bound.
pub(crate) struct ShapeCache<T>(LazyLock<Mutex<Shapes<T>>>);

struct Shapes<T> {
    results: FxHashMap<Vec<u8>, T>,
    tokens: usize,
}

impl<T: Clone> ShapeCache<T> {
    pub(crate) const fn new() -> Self {
        ShapeCache(LazyLock::new(|| Mutex::new(Shapes { results: FxHashMap::default(), tokens: 0 })))
    }

    pub(crate) fn get_or(&self, tokens: &[Token], real: bool, compute: impl FnOnce() -> T) -> T {
        if tokens.len() > CACHED_TOKENS / 10 {
            return compute();
        }
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let shape: Vec<u8> = tokens.iter().map(|token| token.kind as u8).chain([u8::from(real)]).collect();
        if let Some(result) = lock().results.get(&shape) {
            return result.clone();
        }
        let result = compute();
        let mut shapes = lock();
        if shapes.tokens > CACHED_TOKENS {
            *shapes = Shapes { results: FxHashMap::default(), tokens: 0 };
        }
        shapes.tokens += shape.len();
        shapes.results.insert(shape, result.clone());
        result
    }
}
