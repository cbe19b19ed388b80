//! Functions of any text. Those whose names end in `_broken` can panic, and the others cannot.

pub fn after_colon(line: &str) -> &str { match line.find(':') { Some(at) => &line[at + 1..], None => line } }
pub fn after_colon_broken(line: &str) -> &str { match line.find(':') { Some(at) => &line[at + 2..], None => line } }

pub fn tail(text: &str) -> &str { text.chars().next().map_or("", |c| &text[c.len_utf8()..]) }
pub fn tail_broken(text: &str) -> &str { if text.is_empty() { "" } else { &text[1..] } }

pub fn unquote(text: &str) -> &str {
    if text.len() >= 2 && text.starts_with('"') && text.ends_with('"') { &text[1..text.len() - 1] } else { text }
}
pub fn unquote_broken(text: &str) -> &str {
    if text.starts_with('"') && text.ends_with('"') { &text[1..text.len() - 1] } else { text }
}

pub fn hex(text: &str) -> Option<u32> { if text.starts_with("0x") { u32::from_str_radix(&text[2..], 16).ok() } else { None } }
pub fn hex_broken(text: &str) -> Option<u32> { if text.starts_with("0") { u32::from_str_radix(&text[2..], 16).ok() } else { None } }

pub fn first_word(text: &str) -> &str {
    for (at, c) in text.char_indices() { if c.is_whitespace() { return &text[..at] } }
    text
}
pub fn first_word_broken(text: &str) -> &str {
    for (at, c) in text.chars().enumerate() { if c.is_whitespace() { return &text[..at] } }
    text
}

pub fn digits(text: &str) -> (&str, &str) {
    let (bytes, mut end) = (text.as_bytes(), 0);
    while end < bytes.len() && bytes[end].is_ascii_digit() { end += 1 }
    text.split_at(end)
}
pub fn digits_broken(text: &str) -> (&str, &str) {
    let (bytes, mut end) = (text.as_bytes(), 0);
    while end <= bytes.len() && bytes[end].is_ascii_digit() { end += 1 }
    text.split_at(end)
}

pub fn shorten(mut text: String, most: usize) -> String {
    let mut end = most.min(text.len());
    while !text.is_char_boundary(end) { end -= 1 }
    text.truncate(end);
    text + "…"
}
pub fn shorten_broken(mut text: String, most: usize) -> String {
    text.truncate(most);
    text + "…"
}

pub fn minutes(text: &str) -> Option<u32> {
    let (hours, minutes) = text.trim().split_once(':')?;
    Some(u32::from(hours.parse::<u16>().ok()?) * 60 + u32::from(minutes.parse::<u8>().ok()?))
}
pub fn minutes_broken(text: &str) -> Option<u8> {
    let (hours, minutes) = text.trim().split_once(':')?;
    Some(hours.parse::<u8>().ok()? * 60 + minutes.parse::<u8>().ok()?)
}

pub fn letters(text: &str) -> [bool; 26] {
    let mut seen = [false; 26];
    for c in text.chars().filter(char::is_ascii_alphabetic) { seen[c.to_ascii_lowercase() as usize - 97] = true }
    seen
}
pub fn letters_broken(text: &str) -> [bool; 26] {
    let mut seen = [false; 26];
    for c in text.chars().filter(|c| c.is_alphabetic()) { seen[c.to_ascii_lowercase() as usize - 97] = true }
    seen
}

pub fn setting(line: &str) -> Result<(String, i32), String> {
    let parts: Vec<&str> = line.split('=').collect();
    if parts.len() != 2 { return Err(format!("{} parts in {line:?}", parts.len())) }
    Ok((parts[0].trim().to_lowercase(), parts[1].parse().map_err(|e| format!("{e}"))?))
}
pub fn setting_broken(line: &str) -> Result<(String, i32), String> {
    let parts: Vec<&str> = line.split('=').collect();
    if parts.len() > 2 { return Err(format!("{} parts in {line:?}", parts.len())) }
    Ok((parts[0].trim().to_lowercase(), parts[1].parse().map_err(|e| format!("{e}"))?))
}

pub fn head(text: &str) -> &str { text.split(',').next().unwrap() }
pub fn head_broken(text: &str) -> &str { text.split_whitespace().next().unwrap() }

pub fn comments(text: &str) -> usize { text.lines().filter(|line| !line.is_empty() && line.as_bytes()[0] == b'#').count() }
pub fn comments_broken(text: &str) -> usize { text.lines().filter(|line| line.as_bytes()[0] == b'#').count() }

pub fn depth(text: &str) -> Option<usize> {
    let mut open = 0usize;
    for byte in text.bytes() { match byte { b'(' => open += 1, b')' => open = open.checked_sub(1)?, _ => {} } }
    Some(open)
}
pub fn depth_broken(text: &str) -> Option<usize> {
    let mut open = 0usize;
    for byte in text.bytes() { match byte { b'(' => open += 1, b')' => open -= 1, _ => {} } }
    Some(open)
}

pub fn pad(text: &str) -> String { " ".repeat(8usize.saturating_sub(text.chars().count())) + text }
pub fn pad_broken(text: &str) -> String { " ".repeat(8 - text.chars().count()) + text }

pub fn names(text: &str) -> usize {
    let (mut rest, mut count) = (text, 0usize);
    while let Some(start) = rest.find(char::is_alphabetic) {
        rest = rest[start..].trim_start_matches(char::is_alphanumeric);
        count = count.saturating_add(1);
    }
    count
}
pub fn names_broken(text: &str) -> usize {
    let (mut rest, mut count) = (text, 0usize);
    while let Some(start) = rest.find(char::is_alphabetic) {
        rest = rest[start + 1..].trim_start_matches(char::is_alphanumeric);
        count = count.saturating_add(1);
    }
    count
}

pub fn push_and_pop(mut text: String, c: char) { let size = text.len(); text.push(c); assert!(text.pop() == Some(c) && text.len() == size) }
pub fn push_and_pop_broken(mut text: String, c: char) { let size = text.len(); text.push(c); assert!(text.len() == size + 1) }

pub fn keyword(text: &str) -> u8 { match text { "if" => 1, "while" => { assert!(text.len() == 5); 2 } _ => 0 } }
pub fn keyword_broken(text: &str) -> u8 { match text { "if" => 1, "while" => unimplemented!(), _ => 0 } }

pub fn label(bytes: &[u8]) -> usize { std::str::from_utf8(bytes).map_or_else(|e| bytes[e.valid_up_to()] as usize, str::len) }
pub fn label_broken(bytes: &[u8]) -> usize { std::str::from_utf8(bytes).unwrap().len() }

pub fn year(date: &str) -> &str { if date.is_ascii() && date.len() == 10 { &date[..4] } else { "" } }
pub fn year_broken(date: &str) -> &str { if date.len() == 10 { &date[..4] } else { "" } }

pub fn reverse(text: &str) { assert!(text.chars().rev().collect::<String>().len() == text.len()) }
pub fn reverse_broken(text: &str) { assert!(text.chars().rev().count() == text.len()) }

pub fn show(number: u8) { assert!(!number.to_string().is_empty() && format!("{number:02x}").len() == 2) }
pub fn show_broken(number: u8) { assert!(format!("{number:02}").len() == 2) }

pub fn unchecked(byte: u8) -> usize { unsafe { std::str::from_utf8_unchecked(&[byte / 2]).get_unchecked(1..).len() } }
pub fn unchecked_broken(byte: u8) -> usize { unsafe { std::str::from_utf8_unchecked(&[byte]).len() } }
