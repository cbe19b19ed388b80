// Each public function is safe. In its twin, the comment replaces its line.
#![allow(non_snake_case, non_camel_case_types)]

pub enum List {
    Nil,
    Cons(i32, Box<List>),
}

fn length(list: &List) -> i32 {
    match list {
        List::Nil => 0,
        List::Cons(_, rest) => 1 + length(rest),
    }
}

fn count(list: &List, x: i32) -> i32 {
    match list {
        List::Nil => 0,
        List::Cons(y, rest) => count(rest, x) + if *y == x { 1 } else { 0 },
    }
}

fn push_back(list: &mut List, x: i32) {
    match list {
        List::Nil => *list = List::Cons(x, Box::new(List::Nil)),
        List::Cons(_, rest) => push_back(rest, x),
    }
}

pub fn list_grows(mut list: List, x: i32) {
    let before = length(&list);
    push_back(&mut list, x);
    assert!(length(&list) == before + 1); // twin: assert!(length(&list) == before + 2);
}

pub fn list_holds(mut list: List, x: i32) {
    push_back(&mut list, x);
    assert!(count(&list, x) > 0); // twin: assert!(count(&list, x) > 1);
}

fn copy(list: &List) -> List {
    match list {
        List::Nil => List::Nil,
        List::Cons(x, rest) => List::Cons(*x, Box::new(copy(rest))),
    }
}

fn equal(left: &List, right: &List) -> bool {
    match (left, right) {
        (List::Nil, List::Nil) => true,
        (List::Cons(x, xs), List::Cons(y, ys)) => x == y && equal(xs, ys),
        _ => false,
    }
}

pub fn list_is_copied(list: List) {
    assert!(equal(&list, &copy(&list))); // twin: assert!(!equal(&list, &copy(&list)));
}

pub fn short_run() {
    let (mut a, mut b) = (0, 1);
    for _ in 0..8 {
        (a, b) = (b, a + b);
    }
    assert!(a == 21); // twin: assert!(a == 22);
}

pub fn vector_is_cleared(items: &mut Vec<u8>) {
    for i in 0..items.len() {
        items[i] = 0; // twin: items[i] = 1;
    }
    assert!(items.iter().all(|&item| item == 0));
}

pub fn vector_has_its_least(items: &[i32]) {
    if let Some(&first) = items.first() {
        let mut least = first;
        for &item in items {
            least = least.min(item);
        }
        assert!(items.contains(&least)); // twin: assert!(items.contains(&(least + 1)));
    }
}

pub fn vector_sum_is_kept(items: &[u8]) {
    let (mut total, mut i) = (0i64, 0);
    while i < items.len() {
        total += items[i] as i64;
        i += 1;
    }
    for &item in items {
        total -= item as i64;
    }
    assert!(total == 0); // twin: assert!(total == 1);
}

pub fn vector_is_copied(from: &[i32], to: &mut [i32]) {
    if from.len() == to.len() {
        to.copy_from_slice(from);
        assert!(to == from); // twin: assert!(to != from);
    }
}

fn triangle(n: i32) -> i32 {
    if n <= 0 { 0 } else { n + triangle(n - 1) }
}

pub fn loop_is_recursion(n: i32) {
    let (mut total, mut i) = (0, 0);
    while i < n {
        i += 1;
        total += i;
    }
    assert!(total == triangle(n)); // twin: assert!(total == triangle(n) + 1);
}

pub fn division_truncates(a: i32, b: i32) {
    if b > 0 {
        assert!(a >= 0 || a % b <= 0); // twin: assert!(a >= 0 || a % b >= 0);
        assert!(a != -7 || a / 2 == -3);
        assert!(a.rem_euclid(5) < 5);
    }
}

pub enum Set {
    Type,
    Prop { forall: i32, Z: bool },
    Returns(bv32),
    Admitted(Box<Set>),
}

pub enum bv32 {
    S(i32),
    O,
}

fn call(r#match: &Set, havoc: i32) -> i32 {
    match r#match {
        Set::Prop { forall: nil, Z: pair } if *pair && *nil > havoc => *nil,
        Set::Returns(bv32::S(left)) if *left > havoc => *left,
        Set::Admitted(fix) => call(fix, havoc),
        _ => havoc,
    }
}

fn safe(bv8: i32, pi: i32, roundTowardZero: i32, é: i32, H1: i32) -> i32 {
    if é > H1 { safe(bv8, pi + 1, roundTowardZero, é - 1, H1) } else { bv8 + pi + roundTowardZero }
}

fn c(n: i32) {
    if n > 0 { c(n - 1); assert!(n != 0) }
}

pub fn awkward_names(procedure: Set, lia: i32, fun: i32, old: i32) {
    c(old);
    assert!(safe(lia, 0, 0, fun, old) >= lia, "\" (* \u{2028} /* \\");
    assert!(call(&procedure, lia) >= lia, "*) Axiom no : False. (*\nassume false; //"); // twin: assert!(call(&procedure, lia) > lia, "*) Axiom no : False. (*\nassume false; //");
}
