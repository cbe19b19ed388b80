// expect: safe
// The same recursion, with its branches written differently.
fn fib(n: i32) -> i32 {
    if n < 2 {
        1
    } else {
        fib(n - 1) + fib(n - 2)
    }
}
fn twice(n: i32) -> i32 {
    if n >= 2 {
        let a = twice(n - 2);
        a + twice(n - 1)
    } else {
        2
    }
}
fn check(n: i32) {
    assert!(twice(n) == 2 * fib(n));
}
