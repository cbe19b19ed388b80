// expect: safe
// Two parameters of the same `impl Trait` text are still two types.
fn compose(f: impl Fn(i32) -> i32, g: impl Fn(i32) -> i32) -> impl Fn(i32) -> i32 { move |x| g(f(x)) }
fn adder(n: i32) -> impl Fn(i32) -> i32 { move |x| x + n }
fn pusher<'a>(total: &'a mut i32) -> impl FnMut(i32) + 'a { move |x| *total += x }
fn check(n: i32) {
    let mut total = 0;
    pusher(&mut total)(compose(adder(n), |x| 2 * x)(1));
    assert!(total == 2 * n + 2);
}
