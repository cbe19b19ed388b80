// expect: unsafe
// A tree has one leaf more than nodes.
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
fn leaves(t: &Tree, seen: &mut i32) {
    match t {
        Node(l, _, r) => {
            leaves(l, seen);
            leaves(l, seen);
        }
        Leaf => *seen += 1,
    }
}
fn check(t: Tree) {
    let mut n = 0;
    leaves(&t, &mut n);
    assert!(n == nodes(&t) + 1);
}
