//! Everyday algorithms on strings. The tests in `broken` fail, and the others pass.
use std::borrow::Cow;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::error::Error;
use std::fmt::{self, Display, Write};
use std::str::FromStr;

pub fn is_palindrome(text: &str) -> bool {
    let letters = || text.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase);
    letters().eq(letters().rev())
}

pub fn rotate(text: &str, shift: u8) -> String {
    let turn = |c: char, base: u8| (base + (c as u8 - base + shift) % 26) as char;
    text.chars().map(|c| match c { 'a'..='z' => turn(c, b'a'), 'A'..='Z' => turn(c, b'A'), _ => c }).collect()
}

pub fn vigenere(text: &str, key: &str) -> String {
    let mut shifts = key.to_ascii_lowercase().into_bytes().into_iter().map(|k| k - b'a').cycle();
    text.split_inclusive(|_| true).map(|c| if c == " " { c.to_owned() } else { rotate(c, shifts.next().unwrap_or(0)) }).collect()
}

pub fn compress(text: &str) -> String {
    let (mut out, mut chars) = (String::new(), text.chars().peekable());
    while let Some(c) = chars.next() {
        let mut count = 1;
        while chars.next_if_eq(&c).is_some() { count += 1 }
        if count > 1 { out += &count.to_string() }
        out.push(c);
    }
    out
}

pub fn expand(text: &str) -> String {
    let counts = text.split(|c: char| !c.is_ascii_digit()).map(|n| n.parse().unwrap_or(1));
    text.matches(|c: char| !c.is_ascii_digit()).zip(counts).map(|(c, count)| c.repeat(count)).collect()
}

pub fn occurrences(text: &str, pattern: &str) -> Vec<usize> {
    let (text, pattern) = (text.as_bytes(), pattern.as_bytes());
    let (mut borders, mut found, mut k) = (vec![0; pattern.len()], vec![], 0);
    for i in 1..pattern.len() {
        while k > 0 && pattern[i] != pattern[k] { k = borders[k - 1] }
        k += usize::from(pattern[i] == pattern[k]);
        borders[i] = k;
    }
    k = 0;
    for (i, &byte) in text.iter().enumerate() {
        while k > 0 && byte != pattern[k] { k = borders[k - 1] }
        if byte == pattern[k] { k += 1 }
        if k == pattern.len() { found.push(i + 1 - k); k = borders[k - 1] }
    }
    found
}

pub fn distance(one: impl AsRef<str>, other: impl Into<String>) -> usize {
    let other: Vec<char> = other.into().chars().collect();
    let mut row: Vec<_> = (0..=other.len()).collect();
    for (i, x) in one.as_ref().chars().enumerate() {
        let mut corner = std::mem::replace(&mut row[0], i + 1);
        for (j, &y) in other.iter().enumerate() {
            let best = (corner + (x != y) as usize).min(row[j] + 1).min(row[j + 1] + 1);
            corner = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[other.len()]
}

pub fn last_column(text: &str) -> String {
    let mut rows: Vec<_> = (0..text.len()).map(|i| text[i..].to_owned() + &text[..i]).collect();
    rows.sort_by_key(|row| row.to_lowercase());
    rows.iter().map(|row| row.chars().last().unwrap()).collect()
}

pub fn anagrams<'a>(words: &[&'a str]) -> Vec<Vec<&'a str>> {
    let mut groups = BTreeMap::<String, Vec<_>>::new();
    for word in words {
        let mut letters = word.chars().collect::<Vec<_>>();
        letters.sort_unstable();
        groups.entry(String::from_iter(letters)).or_default().push(*word);
    }
    groups.into_values().collect()
}

pub fn word_counts(text: &str) -> HashMap<String, u32> {
    let mut counts = HashMap::new();
    for word in text.split_whitespace().map(|word| word.trim_matches(|c: char| c.is_ascii_punctuation())) {
        *counts.entry(word.to_lowercase()).or_insert(0) += 1;
    }
    counts
}

pub fn snake_case(name: &str) -> Cow<'_, str> {
    if !name.contains(char::is_uppercase) { return name.into() }
    let mut out = String::with_capacity(name.len() * 2);
    for (i, c) in name.char_indices() {
        if c.is_uppercase() && i > 0 { out.push('_') }
        out.extend(c.to_lowercase());
    }
    out.into()
}

pub fn title(text: &str) -> String {
    let capital = |word: &str| { let mut rest = word.chars(); rest.next().map_or_else(String::new, |c| c.to_uppercase().collect::<String>() + rest.as_str()) };
    text.split(' ').map(capital).collect::<Vec<_>>().join(" ")
}

pub fn to_hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut out, byte| { write!(out, "{byte:02x}").unwrap(); out })
}

pub fn from_hex(text: &str) -> Result<Vec<u8>, std::num::ParseIntError> {
    (0..text.len()).step_by(2).map(|i| u8::from_str_radix(&text[i..i + 2], 16)).collect()
}

pub fn base64(data: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let bits: String = data.iter().map(|byte| format!("{:08b}", byte)).collect();
    let digit = |six| DIGITS[usize::from_str_radix(&format!("{:0<6}", std::str::from_utf8(six).unwrap()), 2).unwrap()];
    let text = String::from_utf8(bits.as_bytes().chunks(6).map(digit).collect()).unwrap();
    format!("{text:=<0$}", text.len().div_ceil(4) * 4)
}

pub fn roman(mut number: u32) -> String {
    static SIGNS: [(u32, &str); 7] = [(100, "C"), (90, "XC"), (50, "L"), (10, "X"), (9, "IX"), (5, "V"), (1, "I")];
    SIGNS.iter().map(|&(value, sign)| { let count = number / value; number %= value; sign.repeat(count as usize) }).collect()
}

pub fn morse(text: &str) -> Option<String> {
    let letter = |code| Some(match code { "..." => 'S', "---" => 'O', "/" | "" => ' ', _ => return None });
    text.split(' ').map(letter).collect()
}

pub fn wrap(text: &str, width: usize) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_ascii_whitespace() {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.len() < width => { line.push(' '); line.push_str(word) }
            _ => lines.push(word.into()),
        }
    }
    lines.iter().map(|line| format!("|{line:^width$}|\n")).collect()
}

pub fn digit_sum(base: u32, exponent: u32) -> u32 {
    let mut number = "1".to_string();
    for _ in 0..exponent {
        let (mut product, mut carry) = (String::new(), 0);
        for digit in number.chars().rev() {
            carry += digit.to_digit(10).unwrap() * base;
            product.insert(0, char::from_digit(carry % 10, 10).unwrap());
            carry /= 10;
        }
        number = if carry > 0 { format!("{carry}{product}") } else { product };
    }
    number.bytes().map(|digit| u32::from(digit - b'0')).sum()
}

#[derive(Debug, Clone, PartialEq)]
pub enum Token { Number(i64), Name(String), Sign(char) }

#[derive(Debug, PartialEq)]
pub enum Fault { Unexpected { at: usize, found: char }, Unknown(String), Stack }

impl Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Fault::Unexpected { at, found } => write!(f, "unexpected {found:?} at {at}"),
            Fault::Unknown(name) => write!(f, "unknown name `{}`", name),
            Fault::Stack => "too few operands".fmt(f),
        }
    }
}

impl Error for Fault {}

pub fn tokens(text: &str) -> Result<Vec<Token>, Box<dyn Error>> {
    let (mut found, mut rest) = (vec![], text.trim_start());
    while let Some(c) = rest.chars().next() {
        let end = rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()).max(c.len_utf8());
        let (word, tail) = rest.split_at(end);
        found.push(match c {
            '0'..='9' => Token::Number(word.parse()?),
            '+' | '*' => Token::Sign(c),
            c if c.is_alphabetic() => Token::Name(word.to_string()),
            found => return Err(Box::new(Fault::Unexpected { at: text.len() - rest.len(), found })),
        });
        rest = tail.trim_start();
    }
    Ok(found)
}

pub fn evaluate(text: &str) -> Result<i64, Box<dyn Error>> {
    let mut stack = vec![];
    for token in tokens(text)? {
        let value = match token {
            Token::Number(number) => number,
            Token::Name(name) => Err(Fault::Unknown(name))?,
            Token::Sign(sign) => {
                let (x, y): (i64, i64) = stack.pop().zip(stack.pop()).ok_or(Fault::Stack)?;
                if sign == '+' { x + y } else { x * y }
            }
        };
        stack.push(value);
    }
    stack.pop().ok_or_else(|| "nothing to do".into())
}

#[derive(Debug, Default, PartialEq, PartialOrd)]
pub struct Version { numbers: [u32; 3], label: Option<Box<str>> }

impl FromStr for Version {
    type Err = String;
    fn from_str(text: &str) -> Result<Self, String> {
        let (text, label) = text.split_once('-').map_or((text, None), |(text, label)| (text, Some(label.into())));
        let numbers: Result<Vec<u32>, _> = text.trim_start_matches('v').split('.').map(str::parse).collect();
        let numbers = numbers.map_err(|e| e.to_string())?.try_into().map_err(|v| format!("not three: {v:?}"))?;
        Ok(Version { numbers, label })
    }
}

impl Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.numbers.map(|n| n.to_string()).join("."))?;
        self.label.iter().try_for_each(|label| write!(f, "-{label}"))
    }
}

#[test] fn palindromes() { assert!(is_palindrome("Été, A été") && !is_palindrome("ab")) }
#[test] fn ciphers() { assert_eq!(rotate("Héllo", 13), "Uéyyb"); assert_eq!(vigenere("at dawn", "Key"), "kx bkal") }
#[test] fn run_lengths() { assert_eq!(compress("aaabéé"), "3ab2é"); assert_eq!(expand("12ab"), "a".repeat(12) + "b") }
#[test] fn searching() { assert_eq!(occurrences("abababa", "aba"), [0, 2, 4]); assert_eq!(distance("kitten", "sitting"), 3) }
#[test] fn sorting() { assert_eq!(last_column("banana$"), "annb$aa"); assert_eq!(anagrams(&["on", "a", "no"]), [vec!["a"], vec!["on", "no"]]) }
#[test] fn counting() { assert_eq!(word_counts("The end, the END.")["end"], 2); assert_eq!("a b a".split(' ').collect::<HashSet<_>>().len(), 2) }
#[test] fn cases() { assert_eq!(snake_case("ÜberAll"), "über_all"); assert_eq!(title("ßa  b"), "SSa  B") }
#[test] fn encodings() { assert_eq!(from_hex(&to_hex(b"\x01\xfe")), Ok(vec![1, 254])); assert_eq!(base64(b"Ma"), "TWE=") }
#[test] fn tables() { assert_eq!(roman(199), "CXCIX"); assert_eq!(morse("... --- ...").as_deref(), Some("SOS")) }
#[test] fn wrapping() { assert_eq!(wrap("a bb ccc", 5).lines().collect::<Vec<_>>(), ["|a bb |", "| ccc |"]) }
#[test] fn long_numbers() { assert_eq!(digit_sum(2, 100), 115) }
#[test] fn many_numbers() { assert_eq!((0..2000).map(|n| n.to_string()).filter(|n| n.chars().rev().collect::<String>() == *n).count(), 119) }
#[test] fn evaluating() -> Result<(), Box<dyn Error>> { assert_eq!(evaluate("2 3 + 4*")?, 20); Ok(()) }
#[test] #[should_panic(expected = "not a char boundary")] fn slicing() { from_hex("aé").ok(); }

#[test]
fn faults() {
    let messages = ["1 ?", "x", "+", "", "9z"].map(|text| evaluate(text).unwrap_err().to_string());
    assert_eq!(messages.join("; "), "unexpected '?' at 2; unknown name `x`; too few operands; nothing to do; invalid digit found in string");
    assert_eq!(evaluate("+").unwrap_err().downcast_ref(), Some(&Fault::Stack));
    println!("{}", Fault::Stack);
}

#[test]
fn versions() {
    let version: Version = "v1.20.3-rc".parse().unwrap();
    assert!(version > "1.3.0".parse().unwrap());
    assert_eq!(format!("{version} {version:?}"), r#"1.20.3-rc Version { numbers: [1, 20, 3], label: Some("rc") }"#);
    assert_eq!(Version::from_str("1.2"), Err("not three: [1, 2]".to_string()));
}

mod broken {
    use super::*;
    #[test] fn inside_a_character() { last_column("café"); }
    #[test] fn empty_pattern() { occurrences("a", ""); }
    #[test] fn key_with_a_digit() { vigenere("a", "1"); }
    #[test] fn digits_in_runs() { assert_eq!(expand(&compress("a1b")), "a1b") }
    #[test] fn no_four() { assert_eq!(roman(4), "IV") }
    #[test] fn returns_an_error() -> Result<(), Box<dyn Error>> { evaluate("1 +").map(drop) }
    #[test] fn not_utf8() { String::from_utf8(from_hex("c3").unwrap()).unwrap(); }
}
