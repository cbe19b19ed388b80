//! Integers as text. `parsing` has the way back.

use crate::fmt::{self, formats, Binary, Debug, Display, Formatter, LowerExp, LowerHex, Octal, UpperExp, UpperHex};
use crate::kani::assume;
use crate::num::{NonZero, Saturating, Wrapping};
use crate::prelude::*;
use crate::sequence::{append_copies, empty, length, push, swap_elements, whole, whole_mut};
use crate::string::String;
use crate::utf8::*;

/// The radix is a constant, so that the arithmetic is linear. `ten` is the first digit that is a letter.
/// There are known to be at most `most`.
pub fn digits<const RADIX: u8>(number: i128, ten: char, most: i128) -> String {
    let (mut text, mut rest) = (empty::<u8>(), if number < 0 { -number } else { number });
    loop {
        let digit = rest % exact(RADIX);
        push(&mut text, narrow(digit + if digit < 10 { exact('0') } else { exact(ten) - 10 }));
        rest /= exact(RADIX);
        if rest == 0 {
            break;
        }
    }
    let count = exact(length(whole(&text)));
    let mut index = 0;
    while 2 * index + 1 < count {
        swap_elements(whole_mut(&mut text), narrow(index), narrow(count - 1 - index));
        index += 1;
    }
    assume((exact(length(whole(&text))) == count) & (1 <= count) & (count <= most));
    String(text)
}

impl<T> Display for Int<T> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.pad_integral(exact(*self) >= 0, "", digits::<10>(exact(*self), 'a', width::<T>()).as_str())
    }
    fn text(&self) -> String {
        let digits = digits::<10>(exact(*self), 'a', width::<T>());
        if lowest::<T>() == 0 || exact(*self) >= 0 {
            return digits;
        }
        let mut signed = copied("-");
        append_copies(&mut signed, whole(&digits.0));
        String(signed)
    }
}

/// In two's complement.
fn bits<T, const RADIX: u8>(number: i128, prefix: &str, ten: char, f: &mut Formatter) -> fmt::Result {
    let unsigned = if number < 0 { number - 2 * lowest::<T>() } else { number };
    f.pad_integral(true, prefix, digits::<RADIX>(unsigned, ten, width::<T>()).as_str())
}

fn scientific<T>(number: i128, letter: char, f: &mut Formatter) -> fmt::Result {
    let mut all = digits::<10>(number, 'a', width::<T>());
    let mut kept = size!(all.as_str());
    match f.precision() {
        None => {
            while kept > 1 && byte!(all.as_str(), kept - 1) == exact('0') {
                kept -= 1;
            }
        }
        Some(precision) => {
            let (mut unit, magnitude) = (1, if number < 0 { -number } else { number });
            while kept > exact(precision) + 1 {
                (unit, kept) = (unit * 10, kept - 1);
            }
            kept = exact(precision) + 1;
            // A tie goes to the even digit.
            let (floor, twice_rest) = (magnitude / unit, 2 * (magnitude % unit));
            let up = twice_rest > unit || (twice_rest == unit && floor % 2 == 1);
            all = digits::<10>((floor + exact(up)) * unit, 'a', width::<T>());
        }
    }
    let (mut text, mut index, count) = (empty::<u8>(), 0, size!(all.as_str()));
    while index < kept {
        if index == 1 {
            push(&mut text, b'.')
        }
        push(&mut text, if index < count { narrow(byte!(all.as_str(), index)) } else { b'0' });
        index += 1;
    }
    encode(&mut text, letter);
    append_copies(&mut text, whole(&digits::<10>(count - 1, 'a', width::<T>()).0));
    if kept > count {
        let sign = if number < 0 { "-" } else if f.sign_plus() { "+" } else { "" };
        return f.pad_float(sign, as_text!(whole(&text)));
    }
    f.pad_integral(number >= 0, "", as_text!(whole(&text)))
}

formats!(Binary: [T] Int<T>, |self, f| bits::<T, 2>(exact(*self), "0b", 'a', f););
formats!(Octal: [T] Int<T>, |self, f| bits::<T, 8>(exact(*self), "0o", 'a', f););
formats!(LowerHex: [T] Int<T>, |self, f| bits::<T, 16>(exact(*self), "0x", 'a', f););
formats!(UpperHex: [T] Int<T>, |self, f| bits::<T, 16>(exact(*self), "0x", 'A', f););
formats!(LowerExp: [T] Int<T>, |self, f| scientific::<T>(exact(*self), 'e', f););
formats!(UpperExp: [T] Int<T>, |self, f| scientific::<T>(exact(*self), 'E', f););

formats! { Debug:
    [T] Int<T>, |self, f| if f.debugs_in(fmt::LOWER_HEX) {
        LowerHex::fmt(self, f)
    } else if f.debugs_in(fmt::UPPER_HEX) {
        UpperHex::fmt(self, f)
    } else {
        Display::fmt(self, f)
    };
}

macro_rules! as_inside {
    ($wrapper:ident: $($trait:ident)*) => {
        $(formats!($trait: [T: $trait] $wrapper<T>, |self, f| <T as $trait>::fmt(&self.0, f););)*
    };
}

as_inside!(NonZero: Display Debug Binary Octal LowerHex UpperHex LowerExp UpperExp);
as_inside!(Wrapping: Display Debug Binary Octal LowerHex UpperHex);
as_inside!(Saturating: Display Debug Binary Octal LowerHex UpperHex);
