use crate::ieee;
use crate::num::Float;
use crate::prelude::*;

drops_as_real!();

pub struct Range<A> {
    pub start: A,
    pub end: A,
}

pub struct RangeFrom<A> {
    pub start: A,
}

pub struct RangeTo<A> {
    pub end: A,
}

pub struct RangeToInclusive<A> {
    pub end: A,
}

pub struct RangeInclusive<A> {
    pub start: A,
    pub end: A,
    pub exhausted: bool,
}

pub struct RangeFull;

pub enum Bound<T> {
    Included(T),
    Excluded(T),
    Unbounded,
}

pub trait RangeBounds<T: ?Sized> {
    fn start_bound(&self) -> Bound<&T>;
    fn end_bound(&self) -> Bound<&T>;
    fn contains<U: PartialOrd<T> + ?Sized>(&self, item: &U) -> bool
    where
        T: PartialOrd<U>,
    {
        let begun = match self.start_bound() {
            Bound::Included(start) => T::le(start, item),
            Bound::Excluded(start) => T::lt(start, item),
            Bound::Unbounded => true,
        };
        begun
            && match self.end_bound() {
                Bound::Included(end) => U::le(item, end),
                Bound::Excluded(end) => U::lt(item, end),
                Bound::Unbounded => true,
            }
    }
}

pub enum ControlFlow<B, C = ()> {
    Continue(C),
    Break(B),
}

pub trait Try: FromResidual {
    type Output;
    type Residual;
    fn from_output(output: Self::Output) -> Self;
    fn branch(self) -> ControlFlow<Self::Residual, Self::Output>;
}

pub trait FromResidual<R = <Self as Try>::Residual> {
    fn from_residual(residual: R) -> Self;
}

pub trait Index<I> {
    type Output: ?Sized;
    fn index(&self, index: I) -> &Self::Output;
}

pub trait IndexMut<I>: Index<I> {
    fn index_mut(&mut self, index: I) -> &mut Self::Output;
}

/// A model with a destructor can still be taken apart, which skips that. It must hold something that rustc drops.
pub trait Drop {
    /// Hidden: `drop` does nothing unless this type needs to be dropped.
    type Owned: ?Sized;
    fn drop(&mut self);
}

pub trait Deref {
    type Target: ?Sized;
    fn deref(&self) -> &Self::Target;
}

pub trait DerefMut: Deref {
    fn deref_mut(&mut self) -> &mut Self::Target;
}

macro_rules! pointers {
    ($($pointer:ty),*; $($mutable:ty),*) => {
        $(impl<T: ?Sized> Deref for $pointer {
            type Target = T;
            fn deref(&self) -> &T {
                &**self
            }
        })*
        $(impl<T: ?Sized> DerefMut for $mutable {
            fn deref_mut(&mut self) -> &mut T {
                &mut **self
            }
        })*
    };
}

pointers!(&T, &mut T, Box<T>; &mut T, Box<T>);

/// An operator for values and for references to them, and its assigning form.
macro_rules! operator {
    ($trait:ident $method:ident $assigning:ident $assign:ident:
        $([$($parameter:ident),*] $left:ty, $right:ty => |$one:ident, $other:ident| $result:expr;)*
    ) => {
        pub trait $trait<Rhs = Self> {
            type Output;
            fn $method(self, other: Rhs) -> Self::Output;
        }
        pub trait $assigning<Rhs = Self> {
            fn $assign(&mut self, other: Rhs);
        }
        $(
            operator!(@ $trait $method [$($parameter),*] $left, $right, [] [] |$one, $other| $result);
            operator!(@ $trait $method [$($parameter),*] $left, $right, [&] [] |$one, $other| $result);
            operator!(@ $trait $method [$($parameter),*] $left, $right, [] [&] |$one, $other| $result);
            operator!(@ $trait $method [$($parameter),*] $left, $right, [&] [&] |$one, $other| $result);
            impl<$($parameter),*> $assigning<$right> for $left {
                fn $assign(&mut self, other: $right) {
                    *self = $trait::$method(*self, other)
                }
            }
            impl<$($parameter),*> $assigning<&$right> for $left {
                fn $assign(&mut self, other: &$right) {
                    *self = $trait::$method(*self, *other)
                }
            }
        )*
    };
    (@ $trait:ident $method:ident [$($parameter:ident),*] $left:ty, $right:ty, [$($l:tt)?] [$($r:tt)?]
        |$one:ident, $other:ident| $result:expr
    ) => {
        impl<$($parameter),*> $trait<$($r)? $right> for $($l)? $left {
            type Output = $left;
            fn $method(self, other: $($r)? $right) -> $left {
                let $($l)? $one = self;
                let $($r)? $other = other;
                $result
            }
        }
    };
}

operator!(Add add AddAssign add_assign:
    [T] Int<T>, Int<T> => |a, b| checked(exact(a) + exact(b), "add");
    [T] Float<T>, Float<T> => |a, b| ieee::add(a, b);
);
operator!(Sub sub SubAssign sub_assign:
    [T] Int<T>, Int<T> => |a, b| checked(exact(a) - exact(b), "subtract");
    [T] Float<T>, Float<T> => |a, b| ieee::sub(a, b);
);
operator!(Mul mul MulAssign mul_assign:
    [T] Int<T>, Int<T> => |a, b| checked(exact(a) * exact(b), "multiply");
    [T] Float<T>, Float<T> => |a, b| ieee::mul(a, b);
);
operator!(Div div DivAssign div_assign: [T] Int<T>, Int<T> => |a, b| {
    if a.is_lowest_by_minus_one(b) {
        panic!("attempt to divide with overflow")
    }
    narrow(exact(a) / exact(b))
}; [T] Float<T>, Float<T> => |a, b| ieee::div(a, b););
operator!(Rem rem RemAssign rem_assign: [T] Int<T>, Int<T> => |a, b| {
    if a.is_lowest_by_minus_one(b) {
        panic!("attempt to calculate the remainder with overflow")
    }
    narrow(exact(a) % exact(b))
}; [T] Float<T>, Float<T> => |a, b| ieee::rem(a, b););
operator!(BitAnd bitand BitAndAssign bitand_assign:
    [T] Int<T>, Int<T> => |a, b| narrow(exact(a) & exact(b));
    [] bool, bool => |a, b| a & b;
);
operator!(BitOr bitor BitOrAssign bitor_assign:
    [T] Int<T>, Int<T> => |a, b| narrow(exact(a) | exact(b));
    [] bool, bool => |a, b| a | b;
);
operator!(BitXor bitxor BitXorAssign bitxor_assign:
    [T] Int<T>, Int<T> => |a, b| narrow(exact(a) ^ exact(b));
    [] bool, bool => |a, b| a ^ b;
);
operator!(Shl shl ShlAssign shl_assign:
    [T, U] Int<T>, Int<U> => |a, b| wrap(exact(a) << amount::<T>(exact(b), "shift left"));
);
operator!(Shr shr ShrAssign shr_assign:
    [T, U] Int<T>, Int<U> => |a, b| narrow(exact(a) >> amount::<T>(exact(b), "shift right"));
);

fn amount<T>(bits: i128, verb: &str) -> i128 {
    // Any amount that is out of range is made a number that no `u8` is.
    exact(checked::<u8>(if bits < width::<T>() { bits } else { -1 }, verb))
}

macro_rules! prefix_operator {
    ($trait:ident $method:ident: $([$($parameter:ident)?] $type:ty => |$value:ident| $result:expr;)*) => {
        pub trait $trait {
            type Output;
            fn $method(self) -> Self::Output;
        }
        $(
            impl<$($parameter)?> $trait for $type {
                type Output = $type;
                fn $method(self) -> $type {
                    let $value = self;
                    $result
                }
            }
            impl<$($parameter)?> $trait for &$type {
                type Output = $type;
                fn $method(self) -> $type {
                    $trait::$method(*self)
                }
            }
        )*
    };
}

prefix_operator!(Neg neg: [T] Int<T> => |a| checked(-exact(a), "negate"); [T] Float<T> => |a| ieee::neg(a););
prefix_operator!(Not not: [T] Int<T> => |a| narrow(lowest::<T>() + highest::<T>() - exact(a)); [] bool => |a| !a;);
