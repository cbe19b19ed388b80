// expect: unsafe
// The test forgets the byte that holds the length.

fn packets(mut data: &[u8]) -> Option<Vec<&[u8]>> {
    let mut bodies = Vec::new();
    while let Some(&length) = data.first() {
        let end = 1 + usize::from(length);
        if end - 1 > data.len() {
            return None;
        }
        bodies.push(&data[1..end]);
        data = &data[end..];
    }
    Some(bodies)
}
