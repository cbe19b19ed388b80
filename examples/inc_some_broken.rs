// expect: unsafe
// Increment any one element of a list, through a reference into it. The sum grows by one.

fn rand<T>() -> T {
    unimplemented!()
}

enum List {
    Cons(i32, Box<List>),
    Nil,
}

fn sum(list: &List) -> i32 {
    match list {
        List::Cons(head, tail) => *head + sum(tail),
        List::Nil => 0,
    }
}

fn take_some(list: &mut List) -> Option<&mut i32> {
    match list {
        List::Cons(head, _) if rand() => Some(head),
        List::Cons(_, tail) => take_some(tail),
        List::Nil => None,
    }
}

fn inc_some(mut list: List) {
    let before = sum(&list);
    if let Some(element) = take_some(&mut list) {
        *element = 1;
        assert!(sum(&list) == before + 1);
    }
}
