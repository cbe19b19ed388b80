// expect: safe
// A factorial with an accumulator equals the plain one.
fn factorial(n: u64) -> u64 {
    if n == 0 { 1 } else { n * factorial(n - 1) }
}

fn factorial_times(n: u64, product: u64) -> u64 {
    if n == 0 { product } else { factorial_times(n - 1, product * n) }
}

pub fn check(n: u64) {
    assert!(factorial_times(n, 1) == factorial(n));
}
