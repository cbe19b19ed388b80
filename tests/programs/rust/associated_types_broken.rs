// expect: unsafe
trait Source {
    type Item;
    fn get(&self) -> Self::Item;
    fn getter(&self) -> impl Fn() -> Self::Item { || self.get() }
}
impl Source for i32 { type Item = bool; fn get(&self) -> bool { *self >= 0 } }
impl<A: Source, Item: Source> Source for (A, Item) {
    type Item = (A::Item, Item::Item);
    fn get(&self) -> Self::Item { (self.0.get(), self.1.getter()()) }
}
struct Cached<S: Source>(S::Item);
fn cache<S: Source>(source: S) -> Cached<S> { Cached(source.get()) }
fn check(n: i32) {
    let Cached((positive, negative)) = cache((n, -n));
    assert!(!(positive && negative));
}
