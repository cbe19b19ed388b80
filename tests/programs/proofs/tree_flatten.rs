// expect: safe
// Two datatypes, each with its own fold.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
use List::*;
enum Tree {
    Node(Box<Tree>, i32, Box<Tree>),
    Leaf,
}
use Tree::*;
fn len(xs: &List) -> i32 {
    match xs {
        Cons(_, rest) => 1 + len(rest),
        Nil => 0,
    }
}
fn nodes(t: &Tree) -> i32 {
    match t {
        Node(l, _, r) => nodes(l) + nodes(r) + 1,
        Leaf => 0,
    }
}
fn flatten(t: &Tree, after: List) -> List {
    match t {
        Node(l, x, r) => flatten(l, Cons(*x, Box::new(flatten(r, after)))),
        Leaf => after,
    }
}
fn check(t: Tree) {
    assert!(len(&flatten(&t, Nil)) == nodes(&t));
}
