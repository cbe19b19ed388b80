// expect: error
// 6:28: error[R0105]: the trait object `dyn Run` is not supported
trait Run { fn run(&self); }
impl Run for u8 { fn run(&self) { panic!() } }
fn main() {
    let object: &dyn Run = &1;
    object.run();
}
