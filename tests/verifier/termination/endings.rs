// Each run of NAME ends, and NAME_broken has one that does not.

fn rand<T>() -> T { unimplemented!() }

pub enum List { Cons(i32, Box<List>), Nil }
pub struct Node { pub value: i32, pub next: Option<Box<Node>> }
pub struct Rose { pub children: Vec<Rose> }

pub fn subtraction(mut a: i32, mut b: i32) {
    if a <= 0 || b <= 0 { return; }
    while a != b {
        if a > b { a -= b } else { b -= a }
    }
}
pub fn subtraction_broken(mut a: i32, mut b: i32) {
    if a < 0 || b <= 0 { return; }
    while a != b {
        if a > b { a -= b } else { b -= a }
    }
}

pub fn bisection(items: &[i32], wanted: i32) -> usize {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if items[middle] < wanted { low = middle + 1 } else { high = middle }
    }
    low
}
pub fn bisection_broken(items: &[i32], wanted: i32) -> usize {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if items[middle] < wanted { low = middle } else { high = middle }
    }
    low
}

pub fn nested(n: i32) {
    let mut i = 0;
    while i < n {
        let mut j = 0;
        while j < i { j += 1; }
        i = j + 1;
    }
}
pub fn nested_broken(n: i32) {
    let mut i = 0;
    while i < n {
        let mut j = 0;
        while j < i - 1 { j += 1; }
        i = j + 1;
    }
}

pub fn ackermann(m: u64, n: u64) -> u64 {
    if m == 0 { n + 1 } else if n == 0 { ackermann(m - 1, 1) } else { ackermann(m - 1, ackermann(m, n - 1)) }
}
pub fn ackermann_broken(m: u64, n: u64) -> u64 {
    if m == 0 { n + 1 } else if n == 0 { ackermann_broken(m - 1, 1) } else { ackermann_broken(m, ackermann_broken(m, n - 1)) }
}

pub fn walk(mut list: &mut List) {
    while let List::Cons(item, rest) = list {
        *item = 0;
        list = rest;
    }
}
pub fn walk_broken(mut list: &mut List) {
    while let List::Cons(item, _) = list {
        *item = 0;
    }
}

pub fn cursor(head: &mut Node) {
    let mut at = Some(head);
    while let Some(node) = at {
        node.value = 0;
        at = node.next.as_deref_mut();
    }
}
pub fn cursor_broken(head: &mut Node) {
    let mut at = Some(head);
    while let Some(node) = at {
        at = if node.value == 7 { Some(node) } else { node.next.as_deref_mut() };
    }
}

pub fn rose(tree: &Rose) {
    for child in &tree.children { rose(child) }
}
pub fn rose_broken(tree: &Rose) {
    for child in &tree.children { rose_broken(if child.children.len() == 1 { tree } else { child }) }
}

pub fn stack(mut todo: Vec<u8>) {
    while let Some(top) = todo.pop() {
        if top == 0 { todo.pop(); }
    }
}
pub fn stack_broken(mut todo: Vec<u8>) {
    while let Some(top) = todo.pop() {
        if top == 0 { todo.push(top); }
    }
}

pub fn adapters(items: &mut [i32], n: u8) {
    for round in (0..=n).rev() {
        for item in items.iter_mut().filter(|item| **item > 0) { *item = round as i32; }
    }
}
pub fn adapters_broken(items: &mut [i32], n: u8) {
    for round in (0..=n).cycle() {
        for item in items.iter_mut().filter(|item| **item > 0) { *item = round as i32; }
    }
}

pub fn resets(mut x: i32, mut y: i32) {
    while x > 0 && y > 0 {
        if rand() { x -= 1; y = rand(); } else { y -= 1; }
    }
}
pub fn resets_broken(mut x: i32, mut y: i32) {
    while x > 0 && y > 0 {
        if rand() { x -= 1; y = rand(); } else { y -= 1; x = rand(); }
    }
}

pub fn digits(mut n: i64, key: i64) {
    while n != 0 && n != 3 * key + 100_003 { n /= 10; }
}
pub fn digits_broken(mut n: i64, key: i64) {
    while n != 0 { if n != 3 * key + 100_003 || key < 5_000 { n /= 10; } }
}

pub fn spin(n: u8) {
    if n > 200 && n < 100 { loop {} }
}
pub fn spin_broken(n: u8) {
    if n > 200 || n < 100 { loop {} }
}

// It has the very shape of the function that makes an arbitrary list, which needs no rank.
fn build() -> List { if rand() { List::Cons(rand(), Box::new(build())) } else { List::Nil } }
fn length(list: &List) -> u32 { match list { List::Cons(_, rest) => 1 + length(rest), List::Nil => 0 } }

pub fn any_list() -> u32 { length(&rand()) }
pub fn any_list_broken() -> u32 { length(&rand()) + length(&build()) }
