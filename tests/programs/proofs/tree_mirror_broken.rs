// expect: unsafe
// Swapping subtrees keeps the height and the size.
enum Tree {
    Node(Box<Tree>, i32, Box<Tree>),
    Leaf,
}
use Tree::*;
fn nodes(t: &Tree) -> i32 {
    match t {
        Node(l, _, r) => nodes(l) + nodes(r) + 1,
        Leaf => 0,
    }
}
fn height(t: &Tree) -> i32 {
    match t {
        Node(l, _, r) => {
            let (a, b) = (height(l), height(r));
            1 + if a > b { a } else { b }
        }
        Leaf => 0,
    }
}
fn mirror(t: &mut Tree) {
    if let Node(l, _, r) = t {
        std::mem::swap(l, r);
        mirror(l);
        mirror(r);
    }
}
fn check(mut t: Tree) {
    let (h, n) = (height(&t), nodes(&t));
    mirror(&mut t);
    assert!(height(&t) == h && nodes(&t) == n && h < n);
}
