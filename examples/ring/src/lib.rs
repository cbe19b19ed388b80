//! Positions in a ring buffer. `cargo cor` proves `next`, and finds the bug in `middle`.

pub fn next(position: usize, capacity: usize) -> usize {
    if position < capacity && position + 1 < capacity { position + 1 } else { 0 }
}

/// # Panics
///
/// If the capacity is zero.
pub fn slot(position: usize, capacity: usize) -> usize {
    position % capacity
}

pub fn middle(head: u32, tail: u32) -> u32 {
    (head + tail) / 2
}

#[cfg(test)]
mod tests {
    #[test]
    fn wraps() {
        assert_eq!(super::next(3, 4), 0);
    }

    #[test]
    #[should_panic(expected = "divisor of zero")]
    fn needs_room() {
        super::slot(1, 0);
    }
}
