// expect: unsafe
// The accumulator takes the subtrees in the wrong order.
#[derive(Clone, PartialEq)]
pub enum List {
    Nil,
    Cons(i32, Box<List>),
}

fn append(front: List, back: List) -> List {
    match front {
        List::Nil => back,
        List::Cons(head, tail) => List::Cons(head, Box::new(append(*tail, back))),
    }
}

pub enum Tree {
    Leaf,
    Node(Box<Tree>, i32, Box<Tree>),
}

fn flatten(tree: &Tree) -> List {
    match tree {
        Tree::Leaf => List::Nil,
        Tree::Node(left, value, right) => append(flatten(left), List::Cons(*value, Box::new(flatten(right)))),
    }
}

fn flatten_onto(tree: &Tree, rest: List) -> List {
    match tree {
        Tree::Leaf => rest,
        Tree::Node(left, value, right) => flatten_onto(right, List::Cons(*value, Box::new(flatten_onto(left, rest)))),
    }
}

pub fn check(tree: Tree) {
    assert!(flatten_onto(&tree, List::Nil) == flatten(&tree));
}
