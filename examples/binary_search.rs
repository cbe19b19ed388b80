// expect: safe
// Binary search never panics, and in a sorted slice of any length it misses nothing.

fn search(items: &[i32], wanted: i32) -> Option<usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if items[middle] == wanted {
            return Some(middle);
        } else if items[middle] < wanted {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    None
}

fn binary_search(items: &[i32], wanted: i32) {
    if items.windows(2).all(|pair| pair[0] <= pair[1]) {
        match search(items, wanted) {
            Some(index) => assert_eq!(items[index], wanted),
            None => assert!(!items.contains(&wanted)),
        }
    }
}
