//! The core's operations on floats, which the front end supplies. `exact` and `narrow` go between a float and its bits,
//! which are -1 for a NaN that an operation gave.

macro_rules! supplied {
    ($parameters:tt -> $result:ty: $($name:ident)*) => {$(
        pub const fn $name<T> $parameters -> $result {
            loop {}
        }
    )*};
}

supplied!((x: T) -> T: neg abs sqrt floor ceil trunc round round_ties_even);
supplied!((x: T, y: T) -> T: add sub mul div rem);
supplied!((x: T, y: T) -> bool: eq lt le);
supplied!((x: T, y: T, z: T) -> T: mul_add);

// Rust leaves the precision of these open.
supplied!((x: T) -> T: exp exp2 expm1 log log2 log10 log1p cbrt sin cos tan asin acos atan sinh cosh tanh asinh acosh);
supplied!((x: T, y: T) -> T: atan2 hypot pow);
supplied!((x: T, n: i32) -> T: powi);

/// `as`, from or to a float.
pub const fn cast<T, U>(value: T) -> U {
    loop {}
}
