// expect: unsafe
// The loop's invariant speaks of the recursion.
fn fib(n: u32) -> u64 {
    if n < 2 {
        n as u64
    } else {
        fib(n - 1) + fib(n - 2)
    }
}
fn check(n: u32) {
    let (mut a, mut b) = (0, 1);
    for _ in 0..n {
        (a, b) = (b, b + b);
    }
    assert!(a == fib(n));
}
