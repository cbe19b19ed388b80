//! The derive of `Invariant`: a value is safe if each of its fields is.

#[macro_export]
macro_rules! Invariant {
    derive() { $(#[$($attribute:tt)*])* $visibility:vis $keyword:ident $name:ident < $($rest:tt)* } => {
        $crate::cor2x_invariant! { @parameter [$keyword $name] [] [] [] $($rest)* }
    };
    derive() { $(#[$($attribute:tt)*])* $visibility:vis $keyword:ident $name:ident $($rest:tt)* } => {
        $crate::cor2x_invariant! { @where [$keyword $name] [] [] [] [] $($rest)* }
    };
}

/// The state is the type, its parameters as declared and as arguments, and the bounds that the impl needs.
#[doc(hidden)]
#[macro_export]
macro_rules! cor2x_invariant {
    (@parameter $type:tt $declared:tt $used:tt $bounds:tt > $($rest:tt)*) => {
        $crate::cor2x_invariant! { @where $type $declared $used $bounds [] $($rest)* }
    };
    (@parameter $type:tt [$($declared:tt)*] [$($used:tt)*] $bounds:tt $name:lifetime $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type [$($declared)* $name] [$($used)* $name,] $bounds [] $($rest)* }
    };
    (@parameter $type:tt [$($declared:tt)*] [$($used:tt)*] $bounds:tt const $name:ident $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type [$($declared)* const $name] [$($used)* $name,] $bounds [] $($rest)* }
    };
    (@parameter $type:tt [$($declared:tt)*] [$($used:tt)*] [$($bounds:tt)*] $name:ident $($rest:tt)*) => {
        $crate::cor2x_invariant! {
            @bound $type [$($declared)* $name] [$($used)* $name,] [$($bounds)* $name: $crate::Invariant,] [] $($rest)*
        }
    };

    // What follows a parameter's name. The last list holds the angle brackets that are open.
    (@bound $type:tt [$($declared:tt)*] $used:tt $bounds:tt [] , $($rest:tt)*) => {
        $crate::cor2x_invariant! { @parameter $type [$($declared)*,] $used $bounds $($rest)* }
    };
    (@bound $type:tt $declared:tt $used:tt $bounds:tt [] > $($rest:tt)*) => {
        $crate::cor2x_invariant! { @where $type $declared $used $bounds [] $($rest)* }
    };
    (@bound $type:tt $declared:tt $used:tt $bounds:tt [] = $default:tt $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type $declared $used $bounds [] $($rest)* }
    };
    (@bound $type:tt $declared:tt $used:tt $bounds:tt $open:tt >> $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type $declared $used $bounds $open > > $($rest)* }
    };
    (@bound $type:tt [$($declared:tt)*] $used:tt $bounds:tt [$($open:tt)*] < $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type [$($declared)* <] $used $bounds [. $($open)*] $($rest)* }
    };
    (@bound $type:tt [$($declared:tt)*] $used:tt $bounds:tt [. $($open:tt)*] > $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type [$($declared)* >] $used $bounds [$($open)*] $($rest)* }
    };
    (@bound $type:tt [$($declared:tt)*] $used:tt $bounds:tt $open:tt $next:tt $($rest:tt)*) => {
        $crate::cor2x_invariant! { @bound $type [$($declared)* $next] $used $bounds $open $($rest)* }
    };

    // A `where` clause stands after the fields of a tuple struct, and before any others.
    (@where $type:tt $declared:tt $used:tt $bounds:tt [] ($($fields:tt)*) $($rest:tt)+) => {
        $crate::cor2x_invariant! { @where $type $declared $used $bounds [($($fields)*)] $($rest)+ }
    };
    (@where $type:tt $declared:tt $used:tt $bounds:tt [$($fields:tt)?] ;) => {
        $crate::cor2x_invariant! { @impl $type $declared $used $bounds $($fields)? }
    };
    (@where $type:tt $declared:tt $used:tt $bounds:tt [] $fields:tt) => {
        $crate::cor2x_invariant! { @impl $type $declared $used $bounds $fields }
    };
    (@where $type:tt $declared:tt $used:tt $bounds:tt $fields:tt where $($rest:tt)+) => {
        $crate::cor2x_invariant! { @clause $type $declared $used $bounds $fields $($rest)+ }
    };
    (@clause $type:tt $declared:tt $used:tt $bounds:tt $fields:tt $last:tt) => {
        $crate::cor2x_invariant! { @where $type $declared $used $bounds $fields $last }
    };
    (@clause $type:tt $declared:tt $used:tt [$($bounds:tt)*] $fields:tt $next:tt $($rest:tt)+) => {
        $crate::cor2x_invariant! { @clause $type $declared $used [$($bounds)* $next] $fields $($rest)+ }
    };

    (@impl [struct $name:ident] [$($declared:tt)*] [$($used:tt)*] [$($bounds:tt)*] $($fields:tt)?) => {
        impl<$($declared)*> $crate::Invariant for $name<$($used)*> where $($bounds)* {
            fn is_safe(&self) -> bool {
                $crate::cor2x_invariant!(@fields self [Self] [] $($fields)?)
            }
        }
    };
    (@impl [enum $name:ident] [$($declared:tt)*] [$($used:tt)*] [$($bounds:tt)*] {$(
        $(#[$($attribute:tt)*])* $variant:ident $(($($unnamed:tt)*))? $({$($named:tt)*})? $(= $number:expr)?
    ),* $(,)?}) => {
        impl<$($declared)*> $crate::Invariant for $name<$($used)*> where $($bounds)* {
            fn is_safe(&self) -> bool {
                true $(&& $crate::cor2x_invariant!(@fields self [Self::$variant] [] $(($($unnamed)*))? $({$($named)*})?))*
            }
        }
    };

    // Whether the fields are safe, if the value is of this variant.
    (@fields $value:tt $variant:tt []) => {
        true
    };
    (@fields $value:tt [$($variant:tt)*] [] {$($(#[$($attribute:tt)*])* $visibility:vis $field:ident: $type:ty),* $(,)?}) => {
        if let $($variant)* { $($field),* } = $value { true $(&& $crate::Invariant::is_safe($field))* } else { true }
    };
    (@fields $value:tt [$($variant:tt)*] [$($field:ident)*] ()) => {
        if let $($variant)*($($field),*) = $value { true $(&& $crate::Invariant::is_safe($field))* } else { true }
    };
    // Each step writes a `field` of its own, which hygiene keeps apart from the others.
    (@fields $value:tt $variant:tt [$($done:ident)*] ($(#[$($attribute:tt)*])* $visibility:vis $type:ty $(, $($rest:tt)*)?)) => {
        $crate::cor2x_invariant!(@fields $value $variant [$($done)* field] ($($($rest)*)?))
    };
}
