//! Data structures, graphs and backtracking over vectors. The tests in `broken` fail, and the others pass.
use std::ops::Range;

pub struct Sets {
    parents: Vec<usize>,
}

impl Sets {
    pub fn new(count: usize) -> Self {
        Sets { parents: Vec::from_iter(0..count) }
    }
    pub fn find(&mut self, x: usize) -> usize {
        if self.parents[x] != x {
            self.parents[x] = self.find(self.parents[x]);
        }
        self.parents[x]
    }
    pub fn unite(&mut self, x: usize, y: usize) -> bool {
        let (x, y) = (self.find(x), self.find(y));
        self.parents[x] = y;
        x != y
    }
}

pub fn spanning_weight(count: usize, mut edges: Vec<(usize, usize, i64)>) -> i64 {
    edges.sort_unstable_by_key(|edge| edge.2);
    let mut sets = Sets::new(count);
    edges.retain(|&(x, y, _)| sets.unite(x, y));
    edges.iter().map(|(_, _, weight)| weight).sum()
}

pub struct SegmentTree<T, F> {
    nodes: Vec<T>,
    merge: F,
}

impl<T: Copy + Default, F: Fn(T, T) -> T> SegmentTree<T, F> {
    pub fn new(items: &[T], merge: F) -> Self {
        let mut nodes = vec![T::default(); 2 * items.len()];
        nodes[items.len()..].clone_from_slice(items);
        for i in (1..items.len()).rev() {
            nodes[i] = merge(nodes[2 * i], nodes[2 * i + 1]);
        }
        Self { nodes, merge }
    }
    pub fn query(&self, range: Range<usize>) -> Option<T> {
        let (mut low, mut high) = (range.start + self.nodes.len() / 2, range.end + self.nodes.len() / 2);
        let mut parts = vec![];
        while low < high {
            parts.extend((low % 2 == 1).then(|| self.nodes[low]));
            parts.extend((high % 2 == 1).then(|| self.nodes[high - 1]));
            (low, high) = (low.div_ceil(2), high / 2);
        }
        parts.into_iter().reduce(&self.merge)
    }
}

#[derive(Default)]
pub struct Trie {
    children: [Option<Box<Trie>>; 4],
    ends: bool,
}

impl Trie {
    pub fn insert(&mut self, word: impl IntoIterator<Item = usize>) {
        word.into_iter().fold(self, |node, letter| node.children[letter].get_or_insert_with(Box::default)).ends = true;
    }
    pub fn count(&self) -> usize {
        usize::from(self.ends) + self.children.iter().flatten().map(|child| child.count()).sum::<usize>()
    }
}

#[derive(Debug, Clone, PartialEq)]
pub enum Nested {
    Leaf(i32),
    List(Vec<Nested>),
}

impl Nested {
    pub fn leaves(&self) -> Box<dyn Iterator<Item = i32> + '_> {
        match self {
            Nested::Leaf(value) => Box::new(std::iter::once(*value)),
            Nested::List(items) => Box::new(items.iter().flat_map(Nested::leaves)),
        }
    }
}

pub struct Ring<T> {
    slots: Vec<T>,
    next: usize,
}

impl<T> Ring<T> {
    pub fn put(&mut self, value: T) {
        if self.slots.len() < 3 {
            self.slots.push(value)
        } else {
            self.slots[self.next] = value
        }
        self.next = (self.next + 1) % 3;
    }
    pub fn iter(&self) -> impl Iterator<Item = &T> {
        let (new, old) = self.slots.split_at(self.next.min(self.slots.len()));
        old.iter().chain(new)
    }
}

pub fn topological(edges: &[Vec<usize>]) -> Result<Vec<usize>, usize> {
    let mut waiting = vec![0; edges.len()];
    edges.iter().flatten().for_each(|&to| waiting[to] += 1);
    let mut ready: Vec<_> = (0..edges.len()).filter(|&node| waiting[node] == 0).collect();
    let mut order = Vec::with_capacity(edges.len());
    while let Some(node) = ready.pop() {
        order.push(node);
        for &to in &edges[node] {
            waiting[to] -= 1;
            if waiting[to] == 0 {
                ready.push(to);
            }
        }
    }
    waiting.iter().position(|&count| count > 0).map_or(Ok(order), Err)
}

pub fn permutations<T: Clone>(items: &[T]) -> Vec<Vec<T>> {
    match items {
        [] => vec![Vec::new()],
        [first, rest @ ..] => permutations(rest)
            .into_iter()
            .flat_map(|shorter| {
                (0..=shorter.len()).map(move |place| {
                    let mut longer = shorter.clone();
                    longer.splice(place..place, [first.clone()]);
                    longer
                })
            })
            .collect(),
    }
}

pub fn queens(size: usize, placed: &mut Vec<usize>) -> usize {
    if placed.len() == size {
        return 1;
    }
    let mut total = 0;
    for column in 0..size {
        if placed.iter().rev().zip(1..).all(|(&other, rows)| other != column && other.abs_diff(column) != rows) {
            placed.push(column);
            total += queens(size, placed);
            placed.pop();
        }
    }
    total
}

pub fn runs<T: PartialEq + Copy>(items: &[T]) -> Vec<(T, usize)> {
    items.chunk_by(PartialEq::eq).map(|run| (run[0], run.len())).collect()
}

#[cfg(test)]
mod tests {
    use super::{Nested::*, *};

    #[test]
    fn spanning_tree_with_ties() {
        assert_eq!(spanning_weight(4, vec![(0, 1, 2), (1, 2, 2), (0, 2, 2), (2, 3, 7), (0, 3, 5)]), 9);
    }

    #[test]
    fn segments() {
        let tree = SegmentTree::new(&[5, -2, 8, 1, 9], std::cmp::min);
        assert_eq!([0..5, 2..5, 2..2].map(|range| tree.query(range)), [Some(-2), Some(1), None]);
    }

    #[test]
    fn trie() {
        let mut trie = Trie::default();
        for word in [&[0, 1][..], &[0], &[0, 1], &[3, 3, 2]] {
            trie.insert(word.iter().copied());
        }
        assert_eq!(trie.count(), 3);
    }

    #[test]
    fn nested() {
        let tree = List(vec![Leaf(1), List(vec![Leaf(2), List(vec![])]), Leaf(3)]);
        assert_eq!(tree.clone(), tree);
        assert!(tree.leaves().eq(1..=3));
    }

    #[test]
    fn ring() {
        let mut ring = Ring { slots: Vec::with_capacity(3), next: 0 };
        assert!(ring.slots.capacity() >= 3);
        (1..=5).for_each(|n| ring.put(n));
        assert_eq!(ring.iter().collect::<Vec<_>>(), [&3, &4, &5]);
    }

    #[test]
    fn orders() {
        assert_eq!(topological(&[vec![1, 2], vec![2], vec![]]), Ok(vec![0, 1, 2]));
        assert_eq!(topological(&[vec![1], vec![0]]), Err(0));
    }

    #[test]
    fn arrangements() {
        let mut all = permutations(&['a', 'b', 'b', 'c']);
        all.sort_unstable();
        all.dedup();
        assert_eq!(all.len(), 12);
        assert_eq!(queens(6, &mut vec![]), 4);
    }

    #[test]
    fn run_lengths() {
        let (items, counts): (Vec<u8>, Vec<usize>) = runs(b"aaabcc").into_iter().unzip();
        assert_eq!((&items[..], counts.as_slice()), (&b"abc"[..], &[3, 1, 2][..]));
    }

    mod broken {
        use super::*;

        #[test]
        fn letter_outside() {
            Trie::default().insert([1, 4]);
        }

        #[test]
        fn duplicates_need_sorting() {
            let mut all = permutations(&[1, 2, 1]);
            all.dedup();
            assert_eq!(all.len(), 3);
        }
    }
}
