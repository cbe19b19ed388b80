// expect: error
// 4:1: error[R0108]: `Bomb` has a `Drop` impl, which is not supported
struct Bomb;
impl Drop for Bomb { fn drop(&mut self) { panic!() } }
fn main() {
    Bomb;
}
