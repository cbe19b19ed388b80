// expect: safe
// The reverse of two joined lists is their reverses, joined the other way round.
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

fn reverse(list: List) -> List {
    match list {
        List::Nil => List::Nil,
        List::Cons(head, tail) => append(reverse(*tail), List::Cons(head, Box::new(List::Nil))),
    }
}

pub fn check(a: List, b: List) {
    let whole = reverse(append(a.clone(), b.clone()));
    assert!(whole == append(reverse(b), reverse(a)));
}
