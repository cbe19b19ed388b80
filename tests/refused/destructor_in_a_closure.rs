// expect: error
// 6:38: error[R0108]: `Bomb<i32>` has a `Drop` impl, which is not supported
struct Bomb<T>(T);
impl<T> Drop for Bomb<T> { fn drop(&mut self) { panic!() } }
fn main() {
    let _ = Some(1).map(|n| Box::new(Bomb(n)));
}
