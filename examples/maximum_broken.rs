// expect: unsafe
// The first loop skips the first element.

fn maximum(items: Vec<i32>) {
    let mut best = i32::MIN;
    for i in 1..items.len() {
        if items[i] > best {
            best = items[i];
        }
    }
    for i in 0..items.len() {
        assert!(items[i] <= best);
    }
}
