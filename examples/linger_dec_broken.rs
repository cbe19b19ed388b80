// expect: unsafe
// Each call decrements its target, then passes on either that reference or one to a local of its own.

fn rand<T>() -> T {
    unimplemented!()
}

fn linger_dec(ma: &mut i32) {
    *ma -= 1;
    if rand() {
        return;
    }
    let mut b = rand();
    let next = if rand() { ma } else { &mut b };
    linger_dec(next);
}

fn check(mut a: i32) {
    let before = a;
    linger_dec(&mut a);
    assert!(a == before - 1);
}
