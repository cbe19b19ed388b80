// expect: error
// 7:1: error[R0107]: the static `A` refers to itself, which is not supported
struct Node {
    value: i32,
    next: Option<&'static Node>,
}
static A: Node = Node { value: 1, next: Some(&B) };
static B: Node = Node { value: 1, next: Some(&A) };
fn main() {
    assert!(A.value == 2);
}
