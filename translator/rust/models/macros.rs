//! Shorthands for all models. `?` and `derive` would use the real library's traits.

/// `?` on an `Option`.
macro_rules! some {
    ($option:expr) => {
        match $option {
            Some(value) => value,
            None => return None,
        }
    };
}

/// `?` on a `ControlFlow`.
macro_rules! go {
    ($flow:expr) => {
        match $flow {
            crate::ops::ControlFlow::Continue(value) => value,
            crate::ops::ControlFlow::Break(value) => return crate::ops::ControlFlow::Break(value),
        }
    };
}

/// `derive(Clone)`, for a struct. The fields after `+` are scalars.
macro_rules! clones {
    ($([$($parameters:tt)*] $type:ty { $($field:tt)* } $(+ { $($plain:ident)* })?)*) => {$(
        impl<$($parameters)*> Clone for $type {
            fn clone(&self) -> Self {
                Self { $($field: Clone::clone(&self.$field),)* $($($plain: self.$plain),*)? }
            }
        }
    )*};
}

/// Sets hidden constants of `Iterator`: to true, or to what holds of the iterators inside.
macro_rules! facts {
    ($($fact:ident),*) => { $(const $fact: bool = true;)* };
    ($inner:ident: $($fact:ident),*) => { $(const $fact: bool = $inner::$fact;)* };
    ($one:ident & $other:ident: $($fact:ident),*) => { $(const $fact: bool = $one::$fact && $other::$fact;)* };
}

/// For an adapter that leaves the order of its first field's items as open as it is, provided that `$neutral` holds.
macro_rules! open_order {
    ($inner:ident if $neutral:expr) => {
        const SHUFFLED: bool = $inner::SHUFFLED && $neutral;
        const UNORDERED: bool = $inner::UNORDERED && $neutral;
        fn ignore_order(&mut self) {
            self.0.ignore_order()
        }
    };
}

/// These two give a macro the names of an iterator's methods for one direction.
macro_rules! forwards {
    ($methods:ident $($more:tt)*) => { $methods!(next nth advance walk fold find $($more)*); };
}

macro_rules! backwards {
    ($methods:ident $($more:tt)*) => { $methods!(next_back nth_back advance_back walk_back rfold rfind $($more)*); };
}

/// The signatures of `walk` and `fold`, in either direction, around a body.
macro_rules! walk {
    ($name:ident($self:ident, $start:ident, $step:ident) $body:block) => {
        fn $name<Total, Stop, Step>(&mut $self, $start: Total, mut $step: Step) -> crate::ops::ControlFlow<Stop, Total>
        where
            Step: FnMut(Total, Self::Item) -> crate::ops::ControlFlow<Stop, Total>,
        $body
    };
}

macro_rules! fold {
    ($name:ident($self:ident, $start:ident, $step:ident) $body:block) => {
        fn $name<Total, Step: FnMut(Total, Self::Item) -> Total>(mut $self, $start: Total, mut $step: Step) -> Total
            $body
    };
    ($name:ident by $walk:ident) => {
        fold!($name(self, start, step) {
            let flow = self.$walk(start, move |total, item| crate::ops::ControlFlow::Continue(step(total, item)));
            crate::iteration::finished(flow)
        });
    };
}

/// `derive(Clone, PartialEq, Eq, Hash)`, for a struct whose fields all have the type of its one parameter.
macro_rules! derives {
    ($($name:ident { $($field:tt)* })*) => {$(
        clones!([T: Clone] $name<T> { $($field)* });
        derives!(@ $name { $($field)* });
    )*};
    (@ $name:ident { $($field:tt)* }) => {
        impl<T: PartialEq> PartialEq for $name<T> {
            fn eq(&self, other: &Self) -> bool {
                $(T::eq(&self.$field, &other.$field))&&*
            }
        }
        impl<T: Eq> Eq for $name<T> {}
        impl<T: crate::hash::Hash> crate::hash::Hash for $name<T> {
            fn hash<H: crate::hash::Hasher>(&self, state: &mut H) {
                $(T::hash(&self.$field, state);)*
            }
        }
    };
}

/// The same for a type with one value.
macro_rules! singletons {
    ($($type:ty = $value:expr),*) => {$(
        impl Clone for $type {
            fn clone(&self) -> Self {
                $value
            }
        }
        impl PartialEq for $type {
            fn eq(&self, _other: &Self) -> bool {
                true
            }
        }
        impl Eq for $type {}
    )*};
}

/// The neighbours of a position in a sequence, which are known to fit.
macro_rules! after {
    ($position:expr) => {
        narrow::<usize>(exact($position) + 1)
    };
}

macro_rules! before {
    ($position:expr) => {
        narrow::<usize>(exact($position) - 1)
    };
}

/// `for $index in $start..$end`, as one counter. The body cannot use `continue`.
macro_rules! each {
    ($index:ident in $start:expr, $end:expr => $body:block) => {{
        let (mut $index, end): (usize, usize) = ($start, $end);
        while $index < end {
            $body;
            $index = after!($index);
        }
    }};
}

/// Moves an element out of a `Vec<T>`. One that is `Copy` leaves the vector as it is.
macro_rules! move_out {
    ($vector:expr, $index:expr) => {
        if is_copy::<T>() {
            duplicate(crate::sequence::element(crate::sequence::whole(&$vector), $index))
        } else {
            crate::sequence::take_element(crate::sequence::whole_mut(&mut $vector), $index)
        }
    };
}

/// Says that a module or an impl drops each value when the real library does, and that a test shows it. Elsewhere a
/// value with a destructor is refused.
macro_rules! drops_as_real {
    () => {
        const DROPS_AS_REAL: () = ();
    };
}
