//! Counting, caching and queueing. The tests in `broken` fail, and the others pass.
use std::cmp::Reverse;
use std::collections::hash_map::{DefaultHasher, Entry};
use std::collections::{BTreeMap, BTreeSet, BinaryHeap, HashMap, HashSet, LinkedList, VecDeque};
use std::hash::{Hash, Hasher};

fn counts<T: Hash + Eq>(items: impl IntoIterator<Item = T>) -> HashMap<T, usize> {
    items.into_iter().fold(HashMap::new(), |mut counts, item| {
        *counts.entry(item).or_default() += 1;
        counts
    })
}

const TEXT: &str = "the cat and the dog and the bird sat on a mat in an old red barn by the sea";

#[test]
fn the_commonest_words() {
    let counts = counts(TEXT.split_whitespace().map(str::to_lowercase));
    assert_eq!(counts.get("the"), Some(&4));
    assert_eq!(counts.iter().max_by_key(|(_, count)| **count).unwrap().0, "the");
    let mut ranked: Vec<(String, usize)> = counts.into_iter().collect();
    ranked.sort_by(|one, other| other.1.cmp(&one.1).then_with(|| one.0.cmp(&other.0)));
    assert_eq!(ranked[1..3], [("and".to_string(), 2), ("a".to_string(), 1)]);
}

#[test]
fn anagrams() {
    assert_eq!(counts("a decimal point".chars()), counts("point a decimal".chars()));
    let mut groups: HashMap<Vec<u8>, Vec<&str>> = HashMap::new();
    for word in ["eat", "tea", "tan", "ate", "nat", "bat"] {
        let mut letters = word.as_bytes().to_vec();
        letters.sort_unstable();
        groups.entry(letters).or_insert_with(Vec::new).push(word);
    }
    let mut groups = groups.into_values().collect::<Vec<_>>();
    groups.sort();
    assert_eq!(groups, [vec!["bat"], vec!["eat", "tea", "ate"], vec!["tan", "nat"]]);
}

fn collatz(number: u64, memo: &mut HashMap<u64, u32>) -> u32 {
    if number == 1 {
        return 0;
    }
    if let Some(&steps) = memo.get(&number) {
        return steps;
    }
    let steps = 1 + collatz(if number % 2 == 0 { number / 2 } else { 3 * number + 1 }, memo);
    memo.insert(number, steps);
    steps
}

#[test]
fn a_memo_of_thousands() {
    let mut memo = HashMap::with_capacity(100);
    assert_eq!((1..3000).max_by_key(|&number| collatz(number, &mut memo)), Some(2919));
    assert!(memo.len() > 6000);
}

fn paths(rows: usize, columns: usize, memo: &mut BTreeMap<(usize, usize), u128>) -> u128 {
    if rows == 0 || columns == 0 {
        return 1;
    }
    if !memo.contains_key(&(rows, columns)) {
        let count = paths(rows - 1, columns, memo) + paths(rows, columns - 1, memo);
        memo.insert((rows, columns), count);
    }
    memo[&(rows, columns)]
}

#[test]
fn a_sorted_memo() {
    assert_eq!(paths(20, 20, &mut BTreeMap::new()), 137_846_528_820);
}

struct Cache<K, V> {
    values: HashMap<K, V>,
    recent: VecDeque<K>,
    limit: usize,
}

impl<K: Hash + Eq + Clone, V> Cache<K, V> {
    fn put(&mut self, key: K, value: V) {
        match self.values.entry(key.clone()) {
            Entry::Occupied(mut entry) => {
                entry.insert(value);
                self.recent.retain(|other| *other != key);
            }
            Entry::Vacant(entry) => drop(entry.insert(value)),
        }
        self.recent.push_front(key);
        if self.recent.len() > self.limit {
            self.values.remove(&self.recent.pop_back().unwrap());
        }
    }
}

#[test]
fn a_cache_forgets_the_oldest() {
    let mut cache = Cache { values: HashMap::new(), recent: VecDeque::with_capacity(2), limit: 2 };
    for (key, value) in [("one", 1), ("two", 2), ("one", 11), ("three", 3)] {
        cache.put(key.to_string(), value);
    }
    assert_eq!(cache.recent.clone(), ["three", "one"]);
    assert_eq!(cache.values, HashMap::from([("one".into(), 11), ("three".into(), 3)]));
}

#[derive(Default, Debug, Clone, PartialEq)]
struct Trie {
    children: HashMap<char, Trie>,
    ends: bool,
}

impl Trie {
    fn insert(&mut self, word: &str) {
        word.chars().fold(self, |node, letter| node.children.entry(letter).or_default()).ends = true;
    }
    fn contains(&self, word: &str) -> bool {
        word.chars().try_fold(self, |node, letter| node.children.get(&letter)).is_some_and(|node| node.ends)
    }
    fn len(&self) -> usize {
        self.ends as usize + self.children.values().map(Trie::len).sum::<usize>()
    }
}

#[test]
fn a_trie() {
    let mut trie = Trie::default();
    TEXT.split(' ').for_each(|word| trie.insert(word));
    assert!(trie.contains("barn") && !trie.contains("bar"));
    assert_eq!(trie.len(), 16);
    assert_eq!(trie.clone(), trie);
}

#[test]
fn a_sliding_maximum() {
    let (numbers, mut window, mut maxima) = ([1, 3, -1, -3, 5, 3, 6, 7], VecDeque::new(), vec![]);
    for (index, &number) in numbers.iter().enumerate() {
        while window.back().is_some_and(|&last| numbers[last] < number) {
            window.pop_back();
        }
        window.push_back(index);
        if window[0] + 3 <= index {
            window.pop_front();
        }
        maxima.push(numbers[*window.front().unwrap()]);
    }
    assert_eq!(maxima[2..], [3, 3, 5, 5, 6, 7]);
}

#[test]
fn the_smallest_few_and_a_median() {
    let mut heap: BinaryHeap<u32> = (0..5).map(|_| u32::MAX).collect();
    for number in (1..500).map(|n| n * 37 % 499 + 1) {
        let mut top = heap.peek_mut().unwrap();
        if number < *top {
            *top = number;
        }
    }
    assert_eq!(heap.into_sorted_vec(), [1, 2, 3, 4, 5]);
    let mut merged: BinaryHeap<_> = [5, 1, 4].into_iter().map(Reverse).collect();
    assert_eq!(std::iter::from_fn(|| merged.pop()).nth(1), Some(Reverse(4)));
}

#[derive(Debug)]
enum Code {
    Leaf(char),
    Fork(Box<Code>, Box<Code>),
}

struct Weighed(usize, Code);

impl PartialEq for Weighed {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}
impl Eq for Weighed {}
impl PartialOrd for Weighed {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
impl Ord for Weighed {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        self.0.cmp(&other.0).reverse()
    }
}

#[test]
fn every_huffman_code_is_as_short() {
    let mut heap: BinaryHeap<_> = counts("abracadabra".chars()).into_iter().map(|(c, n)| Weighed(n, Code::Leaf(c))).collect();
    let mut bits = 0;
    while heap.len() > 1 {
        let (one, other) = (heap.pop().unwrap(), heap.pop().unwrap());
        bits += one.0 + other.0;
        heap.push(Weighed(one.0 + other.0, Code::Fork(Box::new(one.1), Box::new(other.1))));
    }
    assert_eq!(bits, 23);
}

#[test]
fn bookings_in_a_sorted_map() {
    let mut booked = BTreeMap::new();
    let mut book = |start: u32, end: u32| {
        let free = booked.range(..end).next_back().is_none_or(|(_, &until)| until <= start);
        free && booked.insert(start, end).is_none()
    };
    assert_eq!([book(10, 20), book(15, 25), book(20, 30)], [true, false, true]);
    assert_eq!(format!("{booked:?} {:?}", BTreeSet::from(["b", "a"])), r#"{10: 20, 20: 30} {"a", "b"}"#);
}

fn bucket(key: &impl Hash) -> usize {
    let mut hasher = DefaultHasher::new();
    key.hash(&mut hasher);
    hasher.finish() as usize % 8
}

#[test]
fn a_table_of_lists() {
    let mut buckets = vec![LinkedList::new(); 8];
    for (index, word) in TEXT.split(' ').enumerate() {
        buckets[bucket(&word)].push_front((word, index));
    }
    assert_eq!(buckets[bucket(&"the")].iter().find(|(word, _)| *word == "the"), Some(&("the", 18)));
}

#[derive(Debug, Clone)]
struct Name(&'static str);

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.0.eq_ignore_ascii_case(other.0)
    }
}
impl Eq for Name {}
impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.to_ascii_lowercase().hash(state)
    }
}

#[test]
fn keys_that_ignore_case() {
    let names: HashSet<_> = ["Ann", "ann", "Bo"].map(Name).into();
    assert_eq!((names.len(), names.get(&Name("ANN")).unwrap().0), (2, "Ann"));
}

#[test]
fn loops_over_a_few_entries() {
    let mut stock = HashMap::from([("nails", 30), ("screws", 0), ("bolts", 12), ("nuts", 7)]);
    let mut total = 0;
    for (_, count) in &mut stock {
        *count *= 2;
        total += *count;
    }
    let (names, amounts): (Vec<&str>, Vec<i32>) = (stock.keys().copied().collect(), stock.values().copied().collect());
    assert!(total == 98 && names.iter().zip(amounts).all(|(name, amount)| stock[name] == amount));
    stock.retain(|_, count| *count > 0);
    assert!(!stock.contains_key("screws"));
}

mod broken {
    use super::*;

    #[test]
    fn two_equal_sets_may_differ_in_order() {
        let (one, other) = (HashSet::from([1, 2]), HashSet::from([1, 2]));
        assert!(one.iter().eq(other.iter()));
    }

    #[test]
    fn a_stable_sort_keeps_an_open_order() {
        let mut ranked: Vec<_> = counts("abb cc".chars()).into_iter().collect();
        ranked.sort_by_key(|&(_, count)| Reverse(count));
        assert_eq!(ranked[0], ('b', 2));
    }

    #[test]
    fn a_tie_for_the_commonest() {
        assert_eq!(counts([1, 2, 2, 3, 3]).into_iter().max_by_key(|&(_, count)| count), Some((3, 2)));
    }

    #[test]
    fn a_cell_tells_the_order() {
        let last = std::cell::Cell::new(0);
        for number in HashSet::from([1, 2]) {
            last.set(number);
        }
        assert_eq!(last.get(), 1);
    }

    #[test]
    fn an_exit_may_come_after_a_panic() {
        HashSet::from([1, 2]).iter().any(|&number| if number == 1 { std::process::exit(0) } else { panic!() });
    }

    #[test]
    fn a_vacant_entry_may_move_the_others() {
        let mut map = HashMap::from([(1, 0), (2, 0), (3, 0)]);
        let first = map.keys().next().copied();
        map.entry(4);
        assert_eq!(map.keys().next().copied(), first);
    }

    #[test]
    fn a_range_that_runs_backwards() {
        BTreeSet::from([1, 2]).range(2..1).count();
    }

    #[test]
    fn an_index_past_a_queue() {
        let mut queue = VecDeque::from([1, 2]);
        queue.pop_front();
        assert_eq!(queue[1], 2);
    }
}
