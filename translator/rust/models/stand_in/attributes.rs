//! Kani's attributes. Each leaves an empty module `cor2x_NAME` in its function, where the declarations show it.

macro_rules! attributes {
    ($d:tt $($name:ident $mark:ident,)*) => {$(
        #[macro_export]
        macro_rules! $name {
            attr($d($d argument:tt)*) { $d(#[$d($d other:tt)*])* $d visibility:vis $d first:ident $d($d rest:tt)* } => {
                $crate::cor2x_mark! { $mark [$d(#[$d($d other)*])* $d visibility] $d first $d($d rest)* }
            };
        }
    )*};
}

attributes! {
    $
    proof cor2x_proof,
    should_panic cor2x_should_panic,
    unwind cor2x_unwind,
    solver cor2x_solver,
    stub cor2x_stub,
    stub_verified cor2x_stub_verified,
    proof_for_contract cor2x_proof_for_contract,
    requires cor2x_requires,
    ensures cor2x_ensures,
    modifies cor2x_modifies,
    recursion cor2x_recursion,
}

/// Goes past the qualifiers to `fn`, and then to the last token, which is the body.
#[doc(hidden)]
#[macro_export]
macro_rules! cor2x_mark {
    (@ $mark:ident [$($head:tt)*] ;) => {
        $($head)*;
    };
    (@ $mark:ident [$($head:tt)*] $body:tt) => {
        $($head)* { mod $mark {} $body }
    };
    // Long steps keep a long signature below the compiler's limit on recursion.
    (@ $mark:ident [$($head:tt)*] $a:tt $b:tt $c:tt $d:tt $e:tt $f:tt $($rest:tt)+) => {
        $crate::cor2x_mark! { @ $mark [$($head)* $a $b $c $d $e $f] $($rest)+ }
    };
    (@ $mark:ident [$($head:tt)*] $a:tt $b:tt $c:tt $($rest:tt)+) => {
        $crate::cor2x_mark! { @ $mark [$($head)* $a $b $c] $($rest)+ }
    };
    (@ $mark:ident [$($head:tt)*] $a:tt $($rest:tt)+) => {
        $crate::cor2x_mark! { @ $mark [$($head)* $a] $($rest)+ }
    };
    ($mark:ident [$($head:tt)*] $($rest:tt)+) => {
        $crate::cor2x_function! { $mark [$($head)*] [$($rest)+] $($rest)+ }
    };
}

/// The item comes twice: to look at, and to pass on with the user's own tokens.
#[doc(hidden)]
#[macro_export]
macro_rules! cor2x_function {
    ($mark:ident $head:tt [$($item:tt)+] $(const)? $(async)? $(unsafe)? $(extern $($abi:literal)?)? fn $($rest:tt)+) => {
        $crate::cor2x_mark! { @ $mark $head $($item)+ }
    };
    ($($other:tt)*) => {
        ::core::compile_error! { "this attribute of Kani's belongs on a function" }
    };
}
