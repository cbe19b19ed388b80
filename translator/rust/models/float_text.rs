//! Floats and durations as text, and floats from text. All is exact, since integers have no bounds here.

use crate::fmt::{self, formats, Formatter};
use crate::num::ParseFloatError;
use crate::numerals::digits;
use crate::prelude::*;
use crate::sequence::push;
use crate::str::FromStr;
use crate::string::String;
use crate::time::Duration;
use crate::utf8::*;
use crate::vague::vaguely;

/// The value of the bit above the fraction, and the exponent field of the infinities.
struct Layout(i128, i128);

/// `mantissa` times two to the `exponent`.
struct Binary {
    mantissa: i128,
    exponent: i128,
    /// Whether it is a power of two, below which the floats are closer together than above.
    lopsided: bool,
    /// Whether the numbers halfway to its neighbours count as this float.
    inclusive: bool,
}

fn power<const BASE: u8>(mut exponent: i128) -> i128 {
    let mut power = 1;
    while exponent > 0 {
        (power, exponent) = (power * exact(BASE), exponent - 1);
    }
    power
}

/// To the nearest integer, and a tie to the even one.
fn rounded(numerator: i128, denominator: i128) -> i128 {
    let (floor, twice_rest) = (numerator / denominator, 2 * (numerator % denominator));
    floor + exact(twice_rest > denominator || (twice_rest == denominator && floor % 2 == 1))
}

fn decimal(number: i128) -> String {
    digits::<10>(number, 'a', crate::allocation::MOST)
}

impl Layout {
    /// The exponent of the last bit of a subnormal number.
    fn least_exponent(&self) -> i128 {
        if self.1 == 0xFF { -149 } else { -1074 }
    }
    fn infinity(&self) -> i128 {
        self.0 * self.1
    }
    fn sign(&self) -> i128 {
        self.0 * (self.1 + 1)
    }
    fn decode(&self, magnitude: i128) -> Binary {
        let (field, fraction) = (magnitude / self.0, magnitude % self.0);
        Binary {
            mantissa: if field == 0 { fraction } else { self.0 + fraction },
            exponent: self.least_exponent() + if field == 0 { 0 } else { field - 1 },
            lopsided: fraction == 0,
            inclusive: field == 0 || fraction % 2 == 0,
        }
    }
    /// The bits of the float that is nearest to a positive fraction.
    fn nearest(&self, mut numerator: i128, mut denominator: i128) -> i128 {
        let mut exponent = 0;
        while numerator >= 2 * self.0 * denominator {
            (denominator, exponent) = (2 * denominator, exponent + 1);
        }
        while numerator < self.0 * denominator && exponent > self.least_exponent() {
            (numerator, exponent) = (2 * numerator, exponent - 1);
        }
        // The leading bit of the mantissa, or a carry out of it, adds to the exponent field just what is due.
        let bits = (exponent - self.least_exponent()) * self.0 + rounded(numerator, denominator);
        if bits < self.infinity() { bits } else { self.infinity() }
    }
}

impl Binary {
    /// As a fraction, after it is multiplied by ten to the `shift`.
    fn shifted(&self, shift: i128) -> (i128, i128) {
        let numerator = self.mantissa * power::<2>(self.exponent) * power::<10>(shift);
        (numerator, power::<2>(-self.exponent) * power::<10>(-shift))
    }
    /// The exponent of ten of the first digit.
    fn order(&self) -> i128 {
        let (mut order, (mut numerator, mut denominator)) = (0, self.shifted(0));
        while numerator >= 10 * denominator {
            (denominator, order) = (10 * denominator, order + 1);
        }
        while 0 < numerator && numerator < denominator {
            (numerator, order) = (10 * numerator, order - 1);
        }
        order
    }
    /// The fewest digits that no other float is nearer to, and the exponent of ten of the last one.
    fn shortest(&self) -> (i128, i128) {
        if self.mantissa == 0 {
            return (0, 0);
        }
        let mut exponent = self.order() + 1;
        let (numerator, denominator) = self.shifted(-exponent);
        let (mut rest, unit, mut gap, mut found) = (4 * numerator, 4 * denominator, numerator / self.mantissa, 0);
        loop {
            let slack = exact(self.inclusive);
            let down = rest < (if self.lopsided { gap } else { 2 * gap }) + slack;
            let up = unit - rest < 2 * gap + slack;
            if down || up {
                found += exact(up && (!down || 2 * rest >= unit));
                return (found, exponent);
            }
            (found, rest) = (10 * found + 10 * rest / unit, 10 * rest % unit);
            (gap, exponent) = (10 * gap, exponent - 1);
        }
    }
    fn scaled(&self, shift: i128) -> i128 {
        let (numerator, denominator) = self.shifted(shift);
        rounded(numerator, denominator)
    }
}

/// With a point before the last `places` digits.
fn pointed(number: i128, places: i128) -> String {
    let (all, mut text) = (decimal(number), String::new());
    let count = size!(all.as_str());
    let mut left = if count > places { count } else { places + 1 };
    while left > 0 {
        if left == places {
            push(&mut text.0, b'.')
        }
        push(&mut text.0, if left > count { b'0' } else { narrow(byte!(all.as_str(), count - left)) });
        left -= 1;
    }
    text
}

fn plain(number: &Binary, precision: Option<usize>, least_places: i128) -> String {
    if let Some(places) = precision {
        return pointed(number.scaled(exact(places)), exact(places));
    }
    let (found, exponent) = number.shortest();
    let places = if -exponent > least_places { -exponent } else { least_places };
    pointed(found * power::<10>(exponent + places), places)
}

fn scientific(number: &Binary, precision: Option<usize>, letter: char) -> String {
    let (mut found, mut exponent) = match precision {
        Some(places) => (number.scaled(exact(places) - number.order()), number.order() - exact(places)),
        None => number.shortest(),
    };
    let mut places = size!(decimal(found).as_str()) - 1;
    if let Some(wanted) = precision {
        // Rounding up may have made one digit more.
        if places > exact(wanted) {
            (found, exponent) = (found / 10, exponent + 1)
        }
        places = exact(wanted)
    }
    let mut text = pointed(found, places);
    text.push(letter);
    if exponent + places < 0 {
        text.push('-')
    }
    text.push_str(decimal(exponent + places).as_str());
    text
}

enum Style {
    Plain,
    /// Plain with at least one place, between the two floats whose bits are given.
    Debug(i128, i128),
    Scientific(char),
}

/// A NaN that an operation gave has negative `bits`.
fn write(layout: Layout, bits: i128, style: Style, f: &mut Formatter) -> fmt::Result {
    let negative = bits >= layout.sign();
    let magnitude = if negative { bits - layout.sign() } else { bits };
    if bits < 0 || magnitude > layout.infinity() {
        return f.pad_float("", "NaN");
    }
    let sign = if negative { "-" } else if f.sign_plus() { "+" } else { "" };
    if magnitude == layout.infinity() {
        return f.pad_float(sign, "inf");
    }
    let precision = f.precision();
    let text = vaguely(|| finite(&layout.decode(magnitude), magnitude, &style, duplicate(&precision)));
    f.pad_float(sign, text.as_str())
}

fn finite(number: &Binary, magnitude: i128, style: &Style, precision: Option<usize>) -> String {
    match *style {
        Style::Plain => plain(number, precision, 0),
        Style::Scientific(letter) => scientific(number, precision, letter),
        Style::Debug(low, high) if precision.is_none() && magnitude != 0 && (magnitude < low || magnitude >= high) => {
            scientific(number, None, 'e')
        }
        Style::Debug(..) => plain(number, precision, 1),
    }
}

formats! { Debug:
    [] Duration, |self, f| {
        let (nanos, precision) = (exact(self.as_nanos()), f.precision());
        let mut text = String::from(if f.sign_plus() { "+" } else { "" });
        text.push_str(vaguely(|| in_best_unit(nanos, duplicate(&precision))).as_str());
        f.pad_quantity(text.as_str())
    };
}

fn in_best_unit(nanos: i128, precision: Option<usize>) -> String {
    let (mut places, unit) = match nanos {
        ..1_000 => (0, "ns"),
        ..1_000_000 => (3, "µs"),
        ..1_000_000_000 => (6, "ms"),
        _ => (9, "s"),
    };
    let mut number = nanos;
    if let Some(wanted) = precision {
        (number, places) = (rounded(nanos * power::<10>(exact(wanted)), power::<10>(places)), exact(wanted))
    } else {
        while places > 0 && number % 10 == 0 {
            (number, places) = (number / 10, places - 1)
        }
    }
    let mut text = pointed(number, places);
    text.push_str(unit);
    text
}

/// Goes on with a number for as long as there are digits, and tells where they end.
fn read_digits(text: &str, mut at: i128, number: &mut i128) -> i128 {
    while at < size!(text) && exact('0') <= byte!(text, at) && byte!(text, at) <= exact('9') {
        *number = 10 * *number + byte!(text, at) - exact('0');
        at += 1;
    }
    at
}

/// Whether it is a minus, and where the text goes on.
fn read_sign(text: &str, at: i128) -> (bool, i128) {
    let sign = if at < size!(text) { byte!(text, at) } else { 0 };
    (sign == exact('-'), at + exact(sign == exact('-') || sign == exact('+')))
}

fn read_magnitude(layout: &Layout, text: &str) -> Option<i128> {
    if On::<str>::eq_ignore_ascii_case(text, "inf") || On::<str>::eq_ignore_ascii_case(text, "infinity") {
        return Some(layout.infinity());
    }
    if On::<str>::eq_ignore_ascii_case(text, "nan") {
        return Some(layout.infinity() + layout.0 / 2);
    }
    let (mut number, mut written) = (0, 0);
    let whole = read_digits(text, 0, &mut number);
    let has_point = whole < size!(text) && byte!(text, whole) == exact('.');
    let mut at = if has_point { read_digits(text, whole + 1, &mut number) } else { whole };
    let places = at - whole - exact(has_point);
    if whole + places == 0 {
        return None;
    }
    if at < size!(text) && (byte!(text, at) == exact('e') || byte!(text, at) == exact('E')) {
        let (negative, start) = read_sign(text, at + 1);
        at = read_digits(text, start, &mut written);
        if at == start {
            return None;
        }
        written = if negative { -written } else { written };
    }
    let exponent = written - places;
    if at < size!(text) {
        None
    } else if number == 0 || written + whole < -400 {
        Some(0)
    } else if exponent > 400 {
        Some(layout.infinity())
    } else {
        Some(layout.nearest(number * power::<10>(exponent), power::<10>(-exponent)))
    }
}

macro_rules! floats {
    ($($type:ty: $layout:expr, $low:literal..$high:literal;)*) => {$(
        formats!(Display: [] $type, |self, f| write($layout, exact(*self), Style::Plain, f););
        formats!(Debug: [] $type, |self, f| write($layout, exact(*self), Style::Debug($low, $high), f););
        formats!(LowerExp: [] $type, |self, f| write($layout, exact(*self), Style::Scientific('e'), f););
        formats!(UpperExp: [] $type, |self, f| write($layout, exact(*self), Style::Scientific('E'), f););
        impl FromStr for $type {
            type Err = ParseFloatError;
            fn from_str(text: &str) -> Result<$type, ParseFloatError> {
                let number = vaguely(move || {
                    let (negative, start) = read_sign(text, 0);
                    let bits = some!(read_magnitude(&$layout, cut!(text, start, size!(text))));
                    Some(narrow(if negative { bits + $layout.sign() } else { bits }))
                });
                number.ok_or(ParseFloatError(size!(text) == 0))
            }
        }
    )*};
}

// The ranges are 1e-4 to 1e16.
floats! {
    f32: Layout(0x80_0000, 0xFF), 0x38D1_B717..0x5A0E_1BCA;
    f64: Layout(0x10_0000_0000_0000, 0x7FF), 0x3F1A_36E2_EB1C_432D..0x4341_C379_37E0_8000;
}
