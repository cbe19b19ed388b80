// expect: unsafe
// The loop stops a round early.
fn power(base: i64, exponent: u32) -> i64 {
    if exponent == 0 { 1 } else { base * power(base, exponent - 1) }
}

fn scaled_power(base: i64, mut exponent: u32, mut result: i64) -> i64 {
    while exponent > 1 {
        result *= base;
        exponent -= 1;
    }
    result
}

pub fn check(base: i64, exponent: u32, scale: i64) {
    assert!(scaled_power(base, exponent, scale) == scale * power(base, exponent));
}
