// expect: unsafe
// Nested loops count a rectangle.
fn check(n: i32, m: i32) {
    if n < 0 || m < 0 {
        return;
    }
    let mut cells = 0;
    for _ in 0..n {
        for _ in 1..m {
            cells += 1;
        }
    }
    assert!(cells == n * m);
}
