//! `std::sync`, for one thread. A lock is never poisoned, since a panic ends the run.

use crate::cell::{Cell, Loan, guards, once};
use crate::debug::wrapped;
use crate::error::Word;
use crate::fmt::{Debug, Display, formats};
use crate::heap::{Address, allocate, at, at_mut};
use crate::ops::{Deref, DerefMut};
use crate::prelude::*;
use ::std::marker::PhantomData;

drops_as_real!();

crate::rc::counted!(Arc);

pub struct OnceLock<T>(Cell<Option<T>>);
pub struct LazyLock<T, F = fn() -> T>(OnceLock<T>, Cell<Option<F>>);

once!(OnceLock, LazyLock, unsupported("filling a `OnceLock` from its own initializer"));

/// Whether it has not started, is under way, or is done.
pub struct Once(Cell<u8>);

impl Once {
    pub const fn new() -> Self {
        Once(Cell::new(0))
    }
    pub fn call_once<F: FnOnce()>(&self, work: F) {
        match self.0.get() {
            0 => {
                self.0.set(1);
                work();
                self.0.set(2)
            }
            1 => unsupported("a `Once` that waits for itself"),
            _ => {}
        }
    }
    pub fn is_completed(&self) -> bool {
        self.0.get() == 2
    }
}

pub struct PoisonError<T>(Infallible, PhantomData<T>);

pub enum TryLockError<T> {
    Poisoned(PoisonError<T>),
    WouldBlock,
}

pub type LockResult<T> = Result<T, PoisonError<T>>;
pub type TryLockResult<T> = Result<T, TryLockError<T>>;

impl<T> PoisonError<T> {
    pub fn into_inner(self) -> T {
        match self.0 {}
    }
}

impl<T> crate::error::Error for PoisonError<T> {}

formats!(Display: [T] PoisonError<T>, |self, _f| match self.0 {};);
formats!(Debug: [T] PoisonError<T>, |self, _f| match self.0 {}; [T] TryLockError<T>, |self, f| Debug::fmt("WouldBlock", f););

pub struct MutexGuard<'a, T: ?Sized>(&'a mut T, Loan);
pub struct RwLockReadGuard<'a, T: ?Sized>(&'a T, Loan);
pub struct RwLockWriteGuard<'a, T: ?Sized>(&'a mut T, Loan);

guards!(MutexGuard, RwLockReadGuard, RwLockWriteGuard; MutexGuard, RwLockWriteGuard);

macro_rules! locks {
    ($($lock:ident $look:ident $locked:expr, $($wait:ident $try:ident $guard:ident $kind:ident $access:ident),*;)*) => {$(
        pub struct $lock<T: ?Sized>(Address<i128>, Cell<T>);

        impl<T> $lock<T> {
            pub const fn new(value: T) -> Self {
                $lock(allocate(0), Cell::new(value))
            }
            pub fn into_inner(self) -> LockResult<T> {
                Ok(self.1.into_inner())
            }
        }

        impl<T: ?Sized> $lock<T> {
            $(pub fn $wait(&self) -> LockResult<$guard<'_, T>> {
                // Rust leaves open whether this waits for ever or panics.
                let Some(loan) = Loan::$kind(self.0) else { unsupported("taking a lock that this thread holds") };
                Ok($guard($access(self.1.0), loan))
            }
            pub fn $try(&self) -> TryLockResult<$guard<'_, T>> {
                let Some(loan) = Loan::$kind(self.0) else { return Err(TryLockError::WouldBlock) };
                Ok($guard($access(self.1.0), loan))
            })*
            pub fn get_mut(&mut self) -> LockResult<&mut T> {
                Ok(self.1.get_mut())
            }
            pub fn is_poisoned(&self) -> bool {
                false
            }
        }

        formats!(Debug: [T: Debug + ?Sized] $lock<T>, |self, f| {
            let mut fields = f.debug_struct(::std::stringify!($lock));
            match Loan::$look(self.0) {
                Some(_loan) => fields.member("data", at(self.1.0)),
                None => fields.member("data", &$locked),
            };
            fields.member("poisoned", &false).finish_non_exhaustive()
        };);

        impl<T: Default> Default for $lock<T> {
            fn default() -> Self {
                Self::new(T::default())
            }
        }

        impl<T> From<T> for $lock<T> {
            fn from(value: T) -> Self {
                Self::new(value)
            }
        }
    )*};
}

locks! {
    Mutex mutable "<locked>", lock try_lock MutexGuard mutable at_mut;
    RwLock shared Word("<locked>"), read try_read RwLockReadGuard shared at, write try_write RwLockWriteGuard mutable at_mut;
}

// `atomics` has the methods of these.

pub struct Atomic<T>(pub Cell<T>);

macro_rules! aliases {
    ($($alias:ident $type:ty),*) => { $(pub type $alias = Atomic<$type>;)* };
}

aliases!(AtomicBool bool, AtomicU8 u8, AtomicU16 u16, AtomicU32 u32, AtomicU64 u64, AtomicUsize usize);
aliases!(AtomicI8 i8, AtomicI16 i16, AtomicI32 i32, AtomicI64 i64, AtomicIsize isize);

pub enum Ordering {
    Relaxed,
    Release,
    Acquire,
    AcqRel,
    SeqCst,
}

pub fn fence(order: Ordering) {
    if let Ordering::Relaxed = order {
        panic!("there is no such thing as a relaxed fence")
    }
}

pub fn compiler_fence(order: Ordering) {
    fence(order)
}
