// expect: unsafe
// Futures that always travel together are passed once.
fn rand<T>() -> T {
    unimplemented!()
}
fn shuffle<'a>(rounds: i32, p: &mut &'a mut i32, q: &mut &'a mut i32) {
    if rounds <= 0 {
        return;
    }
    if rand() {
        std::mem::swap(p, q);
    }
    **p += 1;
    **q += 4;
    shuffle(rounds - 1, p, q);
}
fn check(rounds: i32, mut a: i32, mut b: i32) {
    let start = a;
    shuffle(rounds, &mut &mut a, &mut &mut b);
    assert!(rounds < 0 || a - start <= 3 * rounds);
}
