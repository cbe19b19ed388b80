// Each function is safe. Its twin has what follows `// bug:` in the place of that line.

pub fn fields(text: &str) -> usize {
    let (mut start, mut longest) = (0, 0);
    let mut characters = text.char_indices().peekable();
    while let Some((at, character)) = characters.next() {
        if character == ',' { // bug: if character == ',' || character == 'é' {
            longest = longest.max(text[start..at].len());
            start = at + 1;
        } else if let Some(&(next, ';')) = characters.peek() {
            longest = longest.max(text[start..next].len());
            start = next;
        }
    }
    longest.max(text[start..].len())
}

pub fn pairs(bytes: &[u8]) -> usize {
    if bytes.len() % 2 != 0 { // bug: if bytes.len() % 3 != 0 {
        return 0;
    }
    let mut last = 0;
    for (index, pair) in bytes.chunks(2).enumerate() {
        if pair[0] | pair[1] == 1 {
            last = 2 * index + 1;
        }
    }
    last
}

pub fn widen(input: &[u8]) -> Vec<u8> {
    let mut output = vec![0; input.len() * 2];
    let (mut read, mut written) = (0, 0);
    while read < input.len() {
        if input[read] == b'\\' {
            output[written] = b'\\';
            written += 1; // bug: written += 2;
        }
        output[written] = input[read];
        read += 1;
        written += 1;
    }
    output
}

pub fn last_run(items: &[u8]) -> usize {
    let mut open: Option<usize> = None;
    let mut width = 0;
    for index in 0..items.len() {
        match (open, items[index]) {
            (None, 1) => open = Some(index), // bug: (None, 1) => open = Some(index + 2),
            (Some(start), 0) => (open, width) = (None, index - start),
            _ => {}
        }
    }
    open.map_or(width, |start| items[start..].len())
}

fn depth(n: u8) -> usize {
    if n == 0 { 0 } else { depth(n - 1) + 1 }
}

pub fn some_paths_call(n: u8, deep: bool, table: &[u8; 256]) -> u8 {
    let at = if deep { depth(n) } else { 255 }; // bug: let at = if deep { depth(n) } else { 256 };
    table[at]
}

pub fn digits(bytes: &[u8]) -> String {
    let table = b"01234567"; // bug: let table = b"0123456\xff";
    let mut text = Vec::new();
    for byte in bytes {
        text.push(table[usize::from(byte % 8)]);
    }
    String::from_utf8(text).unwrap()
}

pub fn first_word(bytes: &[u8]) -> &str {
    let size = bytes.iter().take_while(|byte| **byte < 123).count(); // bug: let size = bytes.iter().take_while(|byte| **byte < 133).count();
    std::str::from_utf8(&bytes[..size]).unwrap()
}

pub fn follow(steps: &[bool]) -> usize {
    let mut links = vec![0];
    for &step in steps {
        let next = if step { links.len() } else { links[links[0]] }; // bug: let next = if step { links.len() + 1 } else { links[links[0]] };
        links.push(next);
    }
    links[links[links.len() - 1]]
}
