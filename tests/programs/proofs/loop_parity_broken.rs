// expect: unsafe
// The invariant is a remainder.
fn rand<T>() -> T {
    unimplemented!()
}
fn main() {
    let mut x = 0;
    while rand() {
        x += if rand() { 6 } else { -4 };
    }
    assert!(x != 8);
}
