// expect: safe
// Insertion sort never panics, and leaves a slice of any length in order.

fn sort(items: &mut [i32]) {
    for next in 1..items.len() {
        let mut at = next;
        while at > 0 && items[at - 1] > items[at] {
            items.swap(at - 1, at);
            at -= 1;
        }
    }
}

fn insertion_sort(mut items: Vec<i32>) {
    sort(&mut items);
    for pair in items.windows(2) {
        assert!(pair[0] <= pair[1]);
    }
}
