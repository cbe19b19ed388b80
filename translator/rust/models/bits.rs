//! Bit operations whose operands are not known, one bit at a time.

use crate::kani::assume;

pub fn and(one: i128, other: i128) -> i128 {
    if packed(one, other) | packed(other, one) | (one + other == -1) {
        return 0;
    }
    let both = common(one, other);
    // These always hold, and spare a solver the induction.
    assume((one < 0) | ((0 <= both) & (both <= one)));
    assume((other < 0) | ((0 <= both) & (both <= other)));
    assume(((one >= 0) | (other >= 0)) | ((both <= one) & (both <= other)));
    assume(((one >= 0) & (other >= 0)) | (both > one + other));
    both
}

pub fn or(one: i128, other: i128) -> i128 {
    one + other - and(one, other)
}

pub fn xor(one: i128, other: i128) -> i128 {
    one + other - 2 * and(one, other)
}

/// As in `high << 8 | low`, where a solver need not look at the bits.
fn packed(high: i128, low: i128) -> bool {
    macro_rules! split_at {
        ($($weight:literal)*) => { (low >= 0) & ($(((high % $weight == 0) & (low < $weight)))|*) };
    }
    split_at!(0x10 0x100 0x1_0000 0x100_0000 0x1_0000_0000)
}

fn common(one: i128, other: i128) -> i128 {
    if one == 0 || other == 0 {
        0
    } else if one == -1 || one == other {
        other
    } else if other == -1 {
        one
    } else {
        2 * common(one >> 1, other >> 1) + if one & 1 == 1 { other & 1 } else { 0 }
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

pub fn reversed(number: i128, left: i128, done: i128) -> i128 {
    if left <= 0 { done } else { reversed(number >> 1, left - 1, 2 * done + (number & 1)) }
}
