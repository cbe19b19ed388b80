// expect: error
// 6:5: error[R0106]: leaking a value that changes a collection when it is dropped is not supported
fn main() {
    let mut items = vec![1, 2, 3];
    let drain: Box<dyn Iterator<Item = i32>> = Box::new(items.drain(..1));
    std::mem::forget(drain);
}
