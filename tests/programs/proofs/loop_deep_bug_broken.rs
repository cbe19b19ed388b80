// expect: unsafe
// The broken twin fails only after a thousand laps.
fn rand<T>() -> T {
    unimplemented!()
}
fn main() {
    let (mut i, mut spare) = (0, 1000);
    while rand() {
        if i <= 1000 {
            i += 1;
            spare -= 1;
        }
    }
    assert!(spare >= 0);
}
