// expect: error
// 8:13: error[R0106]: comparing two pointers to the same `[Never]` is not supported
struct Never;
impl PartialEq for Never { fn eq(&self, _: &Never) -> bool { false } }
impl Eq for Never {}
fn main() {
    let shared: std::rc::Rc<[Never]> = std::rc::Rc::new([Never]);
    assert!(shared == shared.clone());
}
