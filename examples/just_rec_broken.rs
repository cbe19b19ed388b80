// expect: unsafe
// Every call borrows a fresh local, so there is no bound on the number of addresses. None of them aliases another.

fn rand<T>() -> T {
    unimplemented!()
}

fn just_rec(ma: &mut i32) -> bool {
    if rand() {
        return true;
    }
    let before = *ma;
    let mut b = rand();
    just_rec(&mut b) && before == b
}

fn check(mut a: i32) {
    assert!(just_rec(&mut a));
}
