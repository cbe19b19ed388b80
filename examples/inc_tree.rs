// expect: safe
// Increment every node of a tree in place. The sum grows by the number of nodes.

enum Tree {
    Node(Box<Tree>, i32, Box<Tree>),
    Leaf,
}

fn sum(tree: &Tree) -> i32 {
    match tree {
        Tree::Node(left, value, right) => sum(left) + *value + sum(right),
        Tree::Leaf => 0,
    }
}

fn size(tree: &Tree) -> i32 {
    match tree {
        Tree::Node(left, _, right) => size(left) + 1 + size(right),
        Tree::Leaf => 0,
    }
}

fn inc(tree: &mut Tree) {
    if let Tree::Node(left, value, right) = tree {
        inc(left);
        *value += 1;
        inc(right);
    }
}

fn inc_tree(mut tree: Tree) {
    let expected = sum(&tree) + size(&tree);
    inc(&mut tree);
    assert!(sum(&tree) == expected);
}
