use crate::prelude::*;

/// A run computes it, and the provers take it to be any value. It must reach neither a panic nor an unsupported point,
/// and its result must hold no reference.
pub fn vaguely<R, F: Fn() -> R>(compute: F) -> R {
    compute()
}
