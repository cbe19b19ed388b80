//! What the front end supplies: the way between the machine's integers and the exact ones, and facts about types.

use ::std::marker::Sized;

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

/// Whether it is an integer, a `bool` or a `char`.
pub const fn is_scalar<T>() -> bool {
    loop {}
}

/// Whether it is a trait object.
pub const fn is_object<T: ?Sized>() -> bool {
    loop {}
}

/// Whether a value may own something like a `Drain`, whose model does at once what the library does when it is dropped.
pub const fn finishes_on_drop<T: ?Sized>() -> bool {
    loop {}
}

pub const fn is_same<T: ?Sized, U: ?Sized>() -> bool {
    loop {}
}

/// Whether any part of the type is the user's. If none is, library code for it runs nothing of theirs.
pub const fn is_users<T: ?Sized>() -> bool {
    loop {}
}

/// Whether `duplicate` gives what `clone` does, as for `u8` and for `Vec<(String, bool)>`.
pub const fn clones_by_copy<T>() -> bool {
    loop {}
}

pub fn duplicate<T>(value: &T) -> T {
    loop {}
}

/// Bounds on `size_of`, which are equal where that is known.
pub const fn least_size<T>() -> i128 {
    loop {}
}

pub const fn most_size<T>() -> i128 {
    loop {}
}

/// The same value at a type that the core lays out alike: `&str` and `&[u8]`, `Vec<T>` and `[T; N]`, `Box<Vec<T>>` and
/// `Box<[T]>`, `&Vec<T>` and `&[T; N]`, or a type and itself under another name.
pub const fn reinterpret<T, U>(value: T) -> U {
    loop {}
}

/// A reference that lasts, to a value that nothing else owns.
pub fn leak<'a, T>(value: T) -> &'a mut T {
    loop {}
}

/// Any number below the bound, which is not zero, where the library leaves `what` open: "the order of a hash map".
pub fn choose(bound: usize, what: &str) -> usize {
    loop {}
}

/// The type `T` itself, for the methods that Rust lets only the real library define: `impl<T> On<[T]>`.
pub struct On<T: ?Sized>(T);

/// Whether dropping a value does more than end its borrows. Unlike the real function, it ignores memory.
pub fn needs_drop<T: ?Sized>() -> bool {
    loop {}
}

/// End a value's borrows, and run no destructor.
pub fn discard<T>(value: T) {
    loop {}
}

/// The place must not be read again before it gets a new value.
pub fn drop_in_place<T: ?Sized>(place: &mut T) {
    loop {}
}
