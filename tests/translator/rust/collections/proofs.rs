//! Functions that are proved for all inputs, each with a twin in `broken`.
use std::collections::{BinaryHeap, HashMap, VecDeque};

macro_rules! twins {
    ($slip:literal) => {
        pub fn a_window_stays_short(numbers: &[i32], size: usize) {
            let mut window = VecDeque::new();
            for &number in numbers {
                if $slip && window.len() > size {
                    window.pop_front();
                }
                window.push_back(number);
                if !$slip && window.len() > size {
                    window.pop_front().unwrap();
                }
                assert!(window.len() <= size);
            }
        }

        pub fn a_heap_of_three(one: i32, two: i32, three: i32) {
            let mut heap = BinaryHeap::new();
            heap.push(one);
            heap.push(two);
            heap.push(three);
            assert_eq!(heap.pop(), Some(one.max(two).max(if $slip { two } else { three })));
        }

        pub fn references_in_a_map(mut one: i32, mut other: i32, first: bool) {
            let mut map = HashMap::new();
            map.insert(true, &mut one);
            map.insert(false, &mut other);
            **map.get_mut(&first).unwrap() = 5;
            assert_eq!(if first != $slip { one } else { other }, 5);
        }
    };
}

twins!(false);

pub mod broken {
    use super::*;

    twins!(true);
}
