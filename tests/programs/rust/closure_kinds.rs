// expect: safe
fn read(f: impl Fn(i32) -> i32) -> i32 { f(1) + f(2) }
fn twice<F: FnMut()>(mut f: F) { f(); f(); }
fn consume<T>(f: impl FnOnce() -> T) -> T { f() }
fn check(mut n: i32, k: i32) {
    let before = n;
    twice(|| n += k);
    let boxed = Box::new(n);
    let moved = consume(move || boxed);
    assert!(read(|x| x + *moved) == 2 * before + 4 * k + 3);
}
