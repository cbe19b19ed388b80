use crate::prelude::*;

drops_as_real!();

pub trait Default: Sized {
    fn default() -> Self;
}

impl<T> Default for Int<T> {
    fn default() -> Self {
        narrow(0)
    }
}

impl Default for bool {
    fn default() -> bool {
        false
    }
}

impl Default for char {
    fn default() -> char {
        '\0'
    }
}

impl Default for &str {
    fn default() -> Self {
        ""
    }
}
