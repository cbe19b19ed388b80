// expect: safe
// A running maximum bounds every element, however many there are.

fn maximum(items: Vec<i32>) {
    let mut best = i32::MIN;
    for i in 0..items.len() {
        if items[i] > best {
            best = items[i];
        }
    }
    for i in 0..items.len() {
        assert!(items[i] <= best);
    }
}
