// expect: unsafe
// The accumulator drops what it held.
fn factorial(n: u64) -> u64 {
    if n == 0 { 1 } else { n * factorial(n - 1) }
}

fn factorial_times(n: u64, product: u64) -> u64 {
    if n == 0 { product } else { factorial_times(n - 1, n) }
}

pub fn check(n: u64) {
    assert!(factorial_times(n, 1) == factorial(n));
}
