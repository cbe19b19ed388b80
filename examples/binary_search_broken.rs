// expect: unsafe
// The upper end is exclusive, so stepping past the middle skips an element.

fn search(items: &[i32], wanted: i32) -> Option<usize> {
    let (mut low, mut high) = (0, items.len());
    while low < high {
        let middle = low + (high - low) / 2;
        if items[middle] == wanted {
            return Some(middle);
        } else if items[middle] < wanted {
            low = middle + 1;
        } else {
            high = middle.saturating_sub(1);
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
