// expect: safe
// Each packet is a byte with its length, and then that many bytes. The parser stays in bounds on any input.

fn packets(mut data: &[u8]) -> Option<Vec<&[u8]>> {
    let mut bodies = Vec::new();
    while let Some(&length) = data.first() {
        let end = 1 + usize::from(length);
        if end > data.len() {
            return None;
        }
        bodies.push(&data[1..end]);
        data = &data[end..];
    }
    Some(bodies)
}
