//! Sorting and searching as people write them. The tests in `broken` fail, and the others pass.
use std::cmp::{self, Ordering};

pub fn bubble<T: Ord>(items: &mut [T]) {
    for end in (1..items.len()).rev() {
        for i in 0..end {
            if items[i] > items[i + 1] {
                items.swap(i, i + 1);
            }
        }
    }
}

pub fn selection<T: Ord>(items: &mut [T]) {
    for i in 0..items.len() {
        if let Some((least, _)) = items.iter().enumerate().skip(i).min_by_key(|&(_, item)| item) {
            items.swap(i, least);
        }
    }
}

pub fn binary_insertion<T: Ord + Clone>(items: &mut [T]) {
    for i in 1..items.len() {
        let place = items[..i].partition_point(|item| item <= &items[i]);
        items[place..=i].rotate_right(1);
    }
}

pub fn merge_sort<T: Ord + Copy>(items: &mut [T]) {
    if items.len() < 2 {
        return;
    }
    let (left, right) = items.split_at_mut(items.len() / 2);
    merge_sort(left);
    merge_sort(right);
    let mut merged = Vec::with_capacity(left.len() + right.len());
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    while let (Some(&&x), Some(&&y)) = (left.peek(), right.peek()) {
        merged.push(*if x <= y { left.next() } else { right.next() }.unwrap());
    }
    merged.extend(left.chain(right));
    items.copy_from_slice(&merged);
}

pub fn quick<T: PartialOrd>(items: &mut [T]) {
    let Some((pivot, rest)) = items.split_last_mut() else { return };
    let mut below = 0;
    for i in 0..rest.len() {
        if rest[i] < *pivot {
            rest.swap(i, below);
            below += 1;
        }
    }
    let last = items.len() - 1;
    items.swap(below, last);
    quick(&mut items[..below]);
    quick(&mut items[below + 1..]);
}

pub fn heap<T: Ord>(items: &mut [T], ascending: bool) {
    let compare: fn(&T, &T) -> Ordering = if ascending { |a, b| a.cmp(b) } else { |a, b| b.cmp(a) };
    let sift = |items: &mut [T], mut at: usize| {
        while let Some(child) = (2 * at + 1..=2 * at + 2).filter(|&c| c < items.len()).max_by(|&a, &b| compare(&items[a], &items[b])) {
            if compare(&items[child], &items[at]) != Ordering::Greater {
                break;
            }
            items.swap(at, child);
            at = child;
        }
    };
    (0..items.len() / 2).rev().for_each(|at| sift(items, at));
    for end in (1..items.len()).rev() {
        items.swap(0, end);
        sift(&mut items[..end], 0);
    }
}

pub fn radix(items: &mut [u64]) {
    let Some(&most) = items.iter().max() else { return };
    let (base, mut place) = (items.len().next_power_of_two().max(2), 1);
    while place <= most as usize {
        let digit = |x: u64| x as usize / place % base;
        let mut counts = vec![0; base];
        items.iter().for_each(|&x| counts[digit(x)] += 1);
        let mut ends: Vec<usize> = counts.iter().scan(0, |sum, count| { *sum += count; Some(*sum) }).collect();
        for &x in items.to_owned().iter().rev() {
            ends[digit(x)] -= 1;
            items[ends[digit(x)]] = x;
        }
        place *= base;
    }
}

pub fn bucket(items: &[usize]) -> Vec<usize> {
    let most = items.iter().copied().max().unwrap_or_default();
    let mut buckets = vec![vec![]; items.len() + 1];
    for x in items {
        buckets[items.len() * x / cmp::max(most, 1)].push(*x);
    }
    buckets.iter_mut().for_each(|bucket| bucket.sort_unstable());
    buckets.concat()
}

pub fn pancake<T: Ord + Clone>(items: &mut [T]) -> Vec<T> {
    for end in (0..items.len()).rev() {
        let top = items.iter().take(end + 1).enumerate().max_by_key(|&(_, item)| item).map(|(i, _)| i).unwrap();
        items[..=top].reverse();
        items[0..end + 1].reverse();
    }
    items.to_vec()
}

pub fn search<T: Ord>(wanted: &T, items: &[T]) -> Option<usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low + (high - low) / 2;
        match wanted.cmp(&items[middle]) {
            Ordering::Less => high = middle,
            Ordering::Equal => return Some(middle),
            Ordering::Greater => low = middle + 1,
        }
    }
    None
}

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Interval {
    start: i32,
    end: i32,
}

pub fn merge_intervals(mut intervals: Vec<Interval>) -> Vec<Interval> {
    intervals.sort_unstable();
    intervals.into_iter().fold(Vec::new(), |mut merged: Vec<Interval>, next| {
        match merged.last_mut() {
            Some(last) if last.end >= next.start => last.end = last.end.max(next.end),
            _ => merged.push(next),
        }
        merged
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn sorts(sort: impl Fn(&mut [u64])) {
        for case in [vec![], vec![1], vec![5, 2, 9, 2, 300, 0, 7], (0..12).rev().collect()] {
            let (mut sorted, mut expected) = (case.clone(), case);
            sort(&mut sorted);
            expected.sort();
            assert!(sorted.windows(2).all(|pair| pair[0] <= pair[1]));
            assert_eq!(sorted, expected);
        }
    }

    macro_rules! sorters {
        ($($name:ident: $sort:expr,)*) => { $(#[test] fn $name() { sorts($sort) })* };
    }

    sorters! {
        by_bubbles: bubble,
        by_selection: selection,
        by_insertion: binary_insertion,
        by_merging: merge_sort,
        by_pivots: quick,
        by_heap: |items| heap(items, true),
        by_digits: radix,
        by_flips: |items| drop(pancake(items)),
    }

    #[test]
    fn words() {
        let mut words = ["pear", "fig", "apple"];
        quick(&mut words);
        assert_eq!(words, ["apple", "fig", "pear"]);
        assert_eq!(search(&"fig", &words), Some(1));
        assert_eq!(words.binary_search(&"grape"), Err(2));
    }

    #[test]
    fn buckets() {
        assert_eq!(bucket(&[35, 4, 4, 99, 0]), &[0, 4, 4, 35, 99]);
    }

    #[test]
    fn many() {
        let mut items: Vec<u32> = (0..500u32).map(|x| x.wrapping_mul(2654435761) >> 20).collect();
        items.sort_unstable_by(|a, b| b.cmp(a));
        assert!(items.iter().rev().is_sorted());
    }

    #[test]
    fn intervals() {
        let of = |pairs: &[(i32, i32)]| pairs.iter().map(|&(start, end)| Interval { start, end }).collect::<Vec<_>>();
        assert_eq!(merge_intervals(of(&[(8, 9), (1, 3), (2, 6), (1, 3)])), of(&[(1, 6), (8, 9)]));
    }

    mod broken {
        use super::*;

        #[test]
        fn descending() {
            sorts(|items| heap(items, false))
        }

        #[test]
        fn search_before_sorting() {
            assert!(search(&1, &[3, 2, 1]).is_some());
        }
    }
}
