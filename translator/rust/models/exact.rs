//! What the front end supplies: the way between the machine's integers and the exact ones, and facts about types.

/// The number that an integer, a `bool` or a `char` stands for.
pub fn exact<T>(value: T) -> i128 {
    loop {}
}

/// A number that is known to fit.
pub const fn narrow<T>(number: i128) -> T {
    loop {}
}

/// The value with the same low bits.
pub fn wrap<T>(number: i128) -> T {
    loop {}
}

/// A number that has overflowed if it does not fit: "attempt to {verb} with overflow".
pub fn checked<T>(number: i128, verb: &str) -> T {
    loop {}
}

pub const fn lowest<T>() -> i128 {
    loop {}
}

pub const fn highest<T>() -> i128 {
    loop {}
}

pub const fn width<T>() -> i128 {
    loop {}
}

/// The discriminant.
pub fn variant_number<T>(value: &T) -> i128 {
    loop {}
}

/// All strings are literals, and equal ones have the same number.
pub fn literal_number(text: &str) -> i128 {
    loop {}
}

/// A point that no run may reach, since the model does not say what happens there.
pub fn unsupported(what: &str) -> ! {
    loop {}
}

pub const fn is_copy<T>() -> bool {
    loop {}
}

/// Whether the user has implemented `FusedIterator` for the type.
pub const fn declares_fused<I>() -> bool {
    loop {}
}
