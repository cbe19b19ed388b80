// Each has an endless run, or ends only at a limit of the machine. No state repeats, so no run can show it.

pub enum List { Cons(i32, Box<List>), Nil }

// The future of `end` is an endless list. Each finite guess of it gets shorter in each round.
pub fn growing(goes_on: bool) {
    let mut list = List::Nil;
    let mut end = &mut list;
    while goes_on {
        *end = List::Cons(0, Box::new(List::Nil));
        let List::Cons(_, rest) = end else { break };
        end = rest;
    }
    assert!(matches!(list, List::Nil));
}

pub fn counting(mut n: i32) {
    while n > 0 { n += 1; }
}

pub fn filling(mut items: Vec<u8>) {
    while !items.is_empty() { items.push(0); }
}
