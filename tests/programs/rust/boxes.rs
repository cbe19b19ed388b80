// expect: safe
fn unbox<T>(boxed: Box<(T, Box<T>)>) -> (T, T) { let (one, other) = *boxed; (one, *other) }
fn check(mut a: i32, mut b: i32) {
    let total = a + b;
    let mut boxed = Box::new((&mut a, Box::new(&mut b)));
    *boxed.as_mut().0 += 1;
    let (_, other) = unbox(boxed);
    *other -= 1;
    assert!(a + b == total);
}
