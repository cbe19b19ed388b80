// expect: error
// 6:5: error[R0108]: `Bomb` has a `Drop` impl, which is not supported
struct Bomb;
impl Drop for Bomb { fn drop(&mut self) { panic!() } }
fn main() {
    Bomb;
}
