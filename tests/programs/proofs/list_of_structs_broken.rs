// expect: unsafe
// The recursion passes through a struct and an Option.
struct Node {
    value: i32,
    next: Option<Box<Node>>,
}
fn evens(n: &Node) -> i32 {
    (if n.value % 2 == 0 { 1 } else { 0 })
        + match &n.next {
            Some(m) => evens(m),
            None => 0,
        }
}
fn length(n: &Node) -> i32 {
    1 + match &n.next {
        Some(m) => length(m),
        None => 0,
    }
}
fn double(n: &mut Node) {
    n.value *= 3;
    if let Some(m) = &mut n.next {
        double(m);
    }
}
fn check(mut n: Node) {
    double(&mut n);
    assert!(evens(&n) == length(&n));
}
