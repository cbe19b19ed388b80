// expect: unsafe
// Two loops in step.
fn first(n: i32) -> i32 {
    let (mut i, mut x) = (0, 1);
    while i < n {
        x = 3 * x + i;
        i += 1;
    }
    x
}
fn second(n: i32) -> i32 {
    let (mut left, mut x) = (n, 1);
    while left > 1 {
        x = 3 * x + (n - left);
        left -= 1;
    }
    x
}
fn check(n: i32) {
    assert!(first(n) == second(n));
}
