// expect: safe
// No fold says what stands at an index, so the write and the read must walk the list together.
enum List {
    Cons(i32, Box<List>),
    Nil,
}
fn at(list: &mut List, index: u32) -> Option<&mut i32> {
    match list {
        List::Nil => None,
        List::Cons(head, _) if index == 0 => Some(head),
        List::Cons(_, tail) => at(tail, index - 1),
    }
}
fn get(list: &List, index: u32) -> Option<i32> {
    match list {
        List::Nil => None,
        List::Cons(head, _) if index == 0 => Some(*head),
        List::Cons(_, tail) => get(tail, index - 1),
    }
}
fn check(mut list: List, index: u32, value: i32) {
    if let Some(place) = at(&mut list, index) {
        *place = value;
        assert!(get(&list, index) == Some(value));
    }
}
