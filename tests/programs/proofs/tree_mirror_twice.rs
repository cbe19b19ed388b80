// expect: safe
// Four recursions, each on the result of another, and a claim about the whole tree.
#[derive(Clone, PartialEq)]
enum Tree {
    Node(Box<Tree>, i32, Box<Tree>),
    Leaf,
}
fn mirror(tree: &mut Tree) {
    if let Tree::Node(left, _, right) = tree {
        std::mem::swap(left, right);
        mirror(left);
        mirror(right);
    }
}
fn check(mut tree: Tree) {
    let old = tree.clone();
    mirror(&mut tree);
    mirror(&mut tree);
    assert!(tree == old);
}
