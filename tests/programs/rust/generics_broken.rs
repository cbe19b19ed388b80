// expect: unsafe
// The struct `T` and the parameter `T` are printed alike.
struct T(i32);
struct Pair<A, B = A> { first: A, second: B }
impl<A, B> Pair<A, B> {
    fn flip(self) -> Pair<B, A> { Pair { first: self.second, second: self.first } }
}
fn pick<T>(first: bool, pair: Pair<T>) -> T { let _unused = crate::T(0); if first { pair.first } else { pair.flip().second } }
fn check(first: bool) {
    let (mut a, mut b) = (T(0), T(0));
    pick(first, Pair { first: &mut a, second: &mut b }).0 = 1;
    assert!((a.0 == 1) == first && a.0 + b.0 == 1);
}
