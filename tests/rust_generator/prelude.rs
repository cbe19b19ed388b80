use std::mem::{replace, swap};

struct Pair<A, B> { left: A, right: B }
struct Tagged<T>(T, i32);
enum Either<A, B> { Left(A), Right(B) }
enum List<T> { Nil, Cons(T, Box<List<T>>) }

trait Cells {
    fn sum(&self) -> i32;
    fn bump(&mut self, by: i32);
    fn bumped(&mut self, by: i32) -> &mut Self { self.bump(by); self }
}
impl Cells for i32 {
    fn sum(&self) -> i32 { *self }
    fn bump(&mut self, by: i32) { *self += by }
}
impl<T: Cells> Cells for &T {
    fn sum(&self) -> i32 { T::sum(self) }
    fn bump(&mut self, _: i32) {}
}
impl<T: Cells> Cells for &mut T {
    fn sum(&self) -> i32 { T::sum(self) }
    fn bump(&mut self, by: i32) { T::bump(self, by) }
}
impl<T: Cells> Cells for Box<T> {
    fn sum(&self) -> i32 { T::sum(self) }
    fn bump(&mut self, by: i32) { T::bump(self, by) }
}
impl<T: Cells> Cells for Option<T> {
    fn sum(&self) -> i32 { match self { Some(x) => x.sum(), None => -1 } }
    fn bump(&mut self, by: i32) { if let Some(x) = self { x.bump(by) } }
}
impl<T: Cells> Cells for [T; 2] {
    fn sum(&self) -> i32 { self[0].sum() - 2 * self[1].sum() }
    fn bump(&mut self, by: i32) { let [x, y] = self; x.bump(by); y.bump(1) }
}
impl<T: Cells> Cells for &mut [T] {
    fn sum(&self) -> i32 { weighed(self) }
    fn bump(&mut self, by: i32) { for x in self.iter_mut() { x.bump(by) } }
}
impl<T: Cells> Cells for Vec<T> {
    fn sum(&self) -> i32 { weighed(self) }
    fn bump(&mut self, by: i32) { if let [x, .., y] = &mut self[..] { x.bump(by); y.bump(1) } }
}
impl<A: Cells, B: Cells> Cells for (A, B) {
    fn sum(&self) -> i32 { self.0.sum() + 2 * self.1.sum() }
    fn bump(&mut self, by: i32) { self.0.bump(by); self.1.bump(2) }
}
impl<A: Cells, B: Cells> Cells for Pair<A, B> {
    fn sum(&self) -> i32 { 2 * self.left.sum() - self.right.sum() }
    fn bump(&mut self, by: i32) { self.left.bump(3); self.right.bump(by) }
}
impl<T: Cells> Cells for Tagged<T> {
    fn sum(&self) -> i32 { self.0.sum() + self.1 }
    fn bump(&mut self, by: i32) { self.0.bump(by) }
}
impl<A: Cells, B: Cells> Cells for Either<A, B> {
    fn sum(&self) -> i32 { match self { Either::Left(x) => x.sum(), Either::Right(y) => -y.sum() } }
    fn bump(&mut self, by: i32) { match self { Either::Left(x) => x.bump(by), Either::Right(y) => y.bump(by) } }
}
impl<T: Cells> Cells for List<T> {
    fn sum(&self) -> i32 { match self { List::Cons(x, rest) => x.sum() - List::sum(rest), List::Nil => 0 } }
    fn bump(&mut self, by: i32) {
        let mut at = self;
        while let List::Cons(x, rest) = at { x.bump(by); at = rest; }
    }
}

fn choose<T>(first: bool, x: T, y: T) -> T { if first { x } else { y } }
fn larger<'a, T: Cells>(x: &'a mut T, y: &'a mut T) -> &'a mut T { if T::sum(x) >= T::sum(y) { x } else { y } }
fn inner<'a, 'b, T>(x: &'a mut &'b mut T) -> &'a mut T { x }
fn head_or<'a, T>(list: &'a mut List<T>, other: &'a mut T) -> &'a mut T {
    match list { List::Cons(x, _) => x, List::Nil => other }
}
fn push<T>(list: &mut List<T>, x: T) { *list = List::Cons(x, Box::new(replace(list, List::Nil))); }
fn pop<T>(list: &mut List<T>) -> Option<T> {
    match replace(list, List::Nil) { List::Cons(x, rest) => { *list = *rest; Some(x) } List::Nil => None }
}
fn weighed<T: Cells>(items: &[T]) -> i32 {
    let mut total = items.len() as i32;
    for x in items { total = x.sum() - total }
    total
}
fn tail<T>(items: &mut [T]) -> &mut [T] { if items.is_empty() { items } else { &mut items[1..] } }
fn halves<T>(items: &mut [T]) -> (&mut [T], &mut [T]) { items.split_at_mut(items.len() / 2) }
fn half<T>(items: &mut [T], first: bool) -> &mut [T] { let (x, y) = halves(items); if first { x } else { y } }
fn add(x: &mut i32, by: i32) { *x += by }
fn consume<T: Cells>(mut x: T, by: i32) -> i32 { x.bump(by); x.sum() }
fn call_shared(f: &impl Fn(i32) -> i32, x: i32) -> i32 { f(x) - f(1) }
fn call_twice(mut f: impl FnMut(i32) -> i32, x: i32) -> i32 { f(x) + f(2) }
fn call_once(f: impl FnOnce(i32) -> i32, x: i32) -> i32 { f(x) }
