// expect: unsafe
fn check(items: &mut [u8]) {
    let Some(&end) = items.last() else { return };
    if let [front @ .., last] = items {
        assert!(*last == end);
        if let [first, ..] = front { *first = 1 }
        *last = 2;
    }
    assert!(items[items.len() - 1] == 2 && (items.len() == 0 || items[0] == 1));
}
