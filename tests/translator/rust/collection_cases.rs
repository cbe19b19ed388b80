// Around the cases of test_collection_models.py, after sequence_cases.rs.
use std::collections::{btree_map, hash_map, BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{BuildHasherDefault, DefaultHasher};

// Its comparisons are derived, and it is no integer.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Plain(Option<bool>, Vec<i16>);
impl Code for Plain { fn code(&self) -> i64 { self.key() as i64 } }
impl Element for Plain {
    fn of(key: i32, _: i32) -> Plain { Plain((key > 1).then_some(key > 5), vec![key as i16 - 3; 1 + key as usize % 2]) }
    fn key(&self) -> i32 { self.1[0] as i32 + 3 }
}
impl Default for Recorder { fn default() -> Recorder { Recorder(0) } }
impl Code for str { fn code(&self) -> i64 { self.as_bytes().code() } }
impl Code for String { fn code(&self) -> i64 { self.as_bytes().code() } }
numbers!(u64);

fn listed(items: impl IntoIterator<Item: Code>) -> i64 {
    let mut total = 6;
    for item in items { total = mix(total, item.code()) }
    total
}
// The same for every order.
fn heaped(items: impl IntoIterator<Item: Code>) -> i64 { items.into_iter().map(|x| x.code().pow(2) as u64).sum::<u64>().code() }
// Makes the model draw the order, since a closure with a state can tell it.
fn drawn<I: Iterator>(items: I) -> impl Iterator<Item = I::Item> {
    let mut count = 0;
    items.map(move |item| { count += 1; item })
}

impl<A: Code> Code for VecDeque<A> { fn code(&self) -> i64 { listed(self) } }
impl<A: Code> Code for LinkedList<A> { fn code(&self) -> i64 { listed(self) } }
impl<A: Code> Code for BTreeSet<A> { fn code(&self) -> i64 { listed(self) } }
impl<A: Code, B: Code> Code for BTreeMap<A, B> { fn code(&self) -> i64 { listed(self) } }
impl<A: Code> Code for BinaryHeap<A> { fn code(&self) -> i64 { heaped(self) } }
impl<A: Code, S> Code for HashSet<A, S> { fn code(&self) -> i64 { heaped(self) } }
impl<A: Code, B: Code, S> Code for HashMap<A, B, S> { fn code(&self) -> i64 { heaped(self) } }

// Filled from both ends, so that it has wrapped around.
fn deque(v: Vec<T>) -> VecDeque<T> {
    let mut items = VecDeque::new();
    for x in v { if odd(&x) { items.push_front(x) } else { items.push_back(x) } }
    items
}
fn list(v: Vec<T>) -> LinkedList<T> { v.into_iter().collect() }
fn heap(v: Vec<T>) -> BinaryHeap<T> { let mut items = BinaryHeap::new(); for x in v { items.push(x) } items }
fn numbered<M: Default + Extend<(T, i32)>>(v: Vec<T>) -> M {
    let mut map = M::default();
    map.extend(v.into_iter().zip(0..));
    map
}
fn hash_map(v: Vec<T>) -> HashMap<T, i32> { numbered(v) }
fn tree_map(v: Vec<T>) -> BTreeMap<T, i32> { numbered(v) }
fn hash_set(v: Vec<T>) -> HashSet<T> { v.into_iter().collect() }
fn tree_set(v: Vec<T>) -> BTreeSet<T> { v.into_iter().collect() }
fn word(x: &T) -> String { "ab".repeat(x.key() as usize) }

// A long series of changes, with keys enough for a B-tree of several nodes.
macro_rules! churn { ($map:expr, $seed:expr) => {{
    let (mut map, mut state, mut total) = ($map, $seed as u64 % 1000, 0);
    for step in 0..120 {
        state = (state * 1103515245 + 12345) % (1 << 31);
        let key = T::of((state / 256 % 40) as i32, step);
        total = mix(total, match state / 65536 % 6 {
            0 | 1 => map.insert(key, step).code(),
            2 => map.remove_entry(&key).code(),
            3 => { *map.entry(key).or_insert(7) += 1; map.len().code() }
            _ => map.get_key_value(&key).code(),
        });
    }
    (total, map)
}} }

// Each drop is written down, with a mark that takes no part in comparisons.
thread_local!(static LOG: std::cell::Cell<i64> = const { std::cell::Cell::new(0) });
fn logged(work: impl FnOnce() -> i64) -> i64 { LOG.set(0); mix(work(), LOG.get()) }
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Logging(Own);
impl Drop for Logging { fn drop(&mut self) { LOG.set(mix(LOG.get(), self.code())) } }
impl Code for Logging { fn code(&self) -> i64 { self.0.code() } }
impl Element for Logging {
    fn of(key: i32, mark: i32) -> Logging { Logging(Own::of(key, mark)) }
    fn key(&self) -> i32 { self.0.key }
}
fn some(key: usize) -> Option<T> { (key % 2 == 1).then(|| e(key)) }
fn ok(key: usize) -> Result<T, T> { if key % 2 == 1 { Ok(e(key)) } else { Err(e(key)) } }
fn flow(key: usize) -> std::ops::ControlFlow<T, T> {
    ok(key).map_or_else(std::ops::ControlFlow::Break, std::ops::ControlFlow::Continue)
}
// A closure that owns a value.
macro_rules! owning { (|$($x:pat_param),*| $body:expr) => {{ let held = e(9); move |$($x),*| { let _ = &held.key(); $body } }} }
