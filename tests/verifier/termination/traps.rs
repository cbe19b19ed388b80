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

pub struct Rose { pub children: Vec<Rose> }

// So does the height of each guess here.
pub fn branching(goes_on: bool) {
    let mut tree = Rose { children: Vec::new() };
    let mut end = &mut tree;
    while goes_on {
        end.children = vec![Rose { children: Vec::new() }];
        end = &mut end.children[0];
    }
    assert!(tree.children.first().is_none_or(|child| child.children.is_empty()));
}

pub fn counting(mut n: i32) {
    while n > 0 { n += 1; }
}

pub fn filling(mut items: Vec<u8>) {
    while !items.is_empty() { items.push(0); }
}
