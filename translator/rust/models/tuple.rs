use crate::hash::{Hash, Hasher};
use crate::prelude::*;

drops_as_real!();

/// The first fields that differ decide. Only the last ones are compared with the operator itself.
macro_rules! lexical {
    ($one:ident $other:ident $method:ident $empty:expr, |$order:ident| $decided:expr;) => {
        $empty
    };
    ($one:ident $other:ident $method:ident $empty:expr, |$order:ident| $decided:expr; $type:ident $field:tt) => {
        $type::$method(&$one.$field, &$other.$field)
    };
    (
        $one:ident $other:ident $method:ident $empty:expr, |$order:ident| $decided:expr;
        $type:ident $field:tt $($rest:tt)+
    ) => {
        match $type::partial_cmp(&$one.$field, &$other.$field) {
            Some(Equal) => lexical!($one $other $method $empty, |$order| $decided; $($rest)+),
            $order => $decided,
        }
    };
}

macro_rules! tuple {
    ($($type:ident $field:tt)*) => {
        impl<$($type: Clone),*> Clone for ($($type,)*) {
            fn clone(&self) -> Self {
                ($($type::clone(&self.$field),)*)
            }
        }
        impl<$($type: Default),*> Default for ($($type,)*) {
            fn default() -> Self {
                ($($type::default(),)*)
            }
        }
        impl<$($type: PartialEq),*> PartialEq for ($($type,)*) {
            fn eq(&self, other: &Self) -> bool {
                $($type::eq(&self.$field, &other.$field) &&)* true
            }
            fn ne(&self, other: &Self) -> bool {
                $($type::ne(&self.$field, &other.$field) ||)* false
            }
        }
        impl<$($type: Hash),*> Hash for ($($type,)*) {
            fn hash<State: Hasher>(&self, state: &mut State) {
                $($type::hash(&self.$field, state);)*
            }
        }
        impl<$($type: Eq),*> Eq for ($($type,)*) {}
        impl<$($type: PartialOrd),*> PartialOrd for ($($type,)*) {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                lexical!(self other partial_cmp Some(Equal), |order| order; $($type $field)*)
            }
            fn lt(&self, other: &Self) -> bool {
                lexical!(self other lt false, |order| is(order, Less); $($type $field)*)
            }
            fn le(&self, other: &Self) -> bool {
                lexical!(self other le true, |order| is(order, Less); $($type $field)*)
            }
            fn gt(&self, other: &Self) -> bool {
                lexical!(self other gt false, |order| is(order, Greater); $($type $field)*)
            }
            fn ge(&self, other: &Self) -> bool {
                lexical!(self other ge true, |order| is(order, Greater); $($type $field)*)
            }
        }
        impl<$($type: Ord),*> Ord for ($($type,)*) {
            fn cmp(&self, other: &Self) -> Ordering {
                $(if let order @ (Less | Greater) = $type::cmp(&self.$field, &other.$field) {
                    return order;
                })*
                Equal
            }
        }
    };
}

fn is(order: Option<Ordering>, wanted: Ordering) -> bool {
    if let (Some(Less), Less) | (Some(Greater), Greater) = (order, wanted) { true } else { false }
}

tuple!();
tuple!(A 0);
tuple!(A 0 B 1);
tuple!(A 0 B 1 C 2);
tuple!(A 0 B 1 C 2 D 3);
tuple!(A 0 B 1 C 2 D 3 E 4);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10);
tuple!(A 0 B 1 C 2 D 3 E 4 F 5 G 6 H 7 I 8 J 9 K 10 L 11);

macro_rules! arrays {
    ($($count:literal $tuple:ty: $($field:ident)*;)*) => {$(
        impl<T> From<$tuple> for [T; $count] {
            fn from(($($field,)*): $tuple) -> Self {
                [$($field),*]
            }
        }
        impl<T> From<[T; $count]> for $tuple {
            fn from([$($field),*]: [T; $count]) -> Self {
                ($($field,)*)
            }
        }
    )*};
}

arrays! {
    1 (T,): a;
    2 (T, T): a b;
    3 (T, T, T): a b c;
    4 (T, T, T, T): a b c d;
}
