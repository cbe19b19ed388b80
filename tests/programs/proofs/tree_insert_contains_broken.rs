// expect: unsafe
// A search finds what was inserted.
enum Tree {
    Node(Box<Tree>, i32, Box<Tree>),
    Leaf,
}
use Tree::*;
fn insert(t: &mut Tree, v: i32) {
    match t {
        Node(l, x, r) => {
            if v < *x {
                insert(l, v)
            } else if v > *x {
                insert(l, v)
            }
        }
        Leaf => *t = Node(Box::new(Leaf), v, Box::new(Leaf)),
    }
}
fn contains(t: &Tree, v: i32) -> bool {
    match t {
        Node(l, x, r) => v == *x || if v < *x { contains(l, v) } else { contains(r, v) },
        Leaf => false,
    }
}
fn check(mut t: Tree, v: i32) {
    insert(&mut t, v);
    assert!(contains(&t, v));
}
