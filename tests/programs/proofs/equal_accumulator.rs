// expect: safe
// One recursion keeps an accumulator, and the other does not.
fn down(n: i32) -> i32 {
    if n <= 0 {
        0
    } else {
        n + down(n - 1)
    }
}
fn carry(n: i32, sum: i32) -> i32 {
    if n > 0 {
        carry(n - 1, sum + n)
    } else {
        sum
    }
}
fn check(n: i32) {
    assert!(down(n) == carry(n, 0));
}
