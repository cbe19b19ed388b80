// expect: safe
// A power with an accumulator is the plain one, times the accumulator's first value.
fn power(base: i64, exponent: u32) -> i64 {
    if exponent == 0 { 1 } else { base * power(base, exponent - 1) }
}

fn scaled_power(base: i64, mut exponent: u32, mut result: i64) -> i64 {
    while exponent > 0 {
        result *= base;
        exponent -= 1;
    }
    result
}

pub fn check(base: i64, exponent: u32, scale: i64) {
    assert!(scaled_power(base, exponent, scale) == scale * power(base, exponent));
}
