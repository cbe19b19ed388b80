// expect: safe
// A linear equation over three variables.
fn rand<T>() -> T {
    unimplemented!()
}
fn check(n: i32) {
    let (mut i, mut a, mut b) = (0, 0, 0);
    while i < n {
        if rand() {
            a += 1;
            b += 2;
        } else {
            a += 2;
            b += 1;
        }
        i += 1;
    }
    assert!(n < 0 || a + b == 3 * n);
}
