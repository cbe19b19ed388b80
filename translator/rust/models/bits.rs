//! Bit operations whose operands are not known, one bit at a time.

pub fn and(one: i128, other: i128) -> i128 {
    if one == 0 || other == 0 {
        0
    } else if one == -1 || one == other {
        other
    } else if other == -1 {
        one
    } else {
        2 * and(one >> 1, other >> 1) + if one & 1 == 1 { other & 1 } else { 0 }
    }
}

pub fn shift_left(number: i128, amount: i128) -> i128 {
    if amount <= 0 { number } else { shift_left(2 * number, amount - 1) }
}

pub fn shift_right(number: i128, amount: i128) -> i128 {
    if amount <= 0 { number } else { shift_right(number >> 1, amount - 1) }
}

/// The following take a number that is not negative.
pub fn ones(number: i128) -> i128 {
    if number <= 0 { 0 } else { (number & 1) + ones(number >> 1) }
}

pub fn length(number: i128) -> i128 {
    if number <= 0 { 0 } else { 1 + length(number >> 1) }
}

pub fn zeros_at_end(number: i128) -> i128 {
    if number <= 0 || number & 1 == 1 { 0 } else { 1 + zeros_at_end(number >> 1) }
}
