use crate::fmt::formats;
use crate::prelude::*;

drops_as_real!();

// The front end supplies these four. `O` is a trait object.

pub fn inside<T, O: ?Sized>(object: &O) -> Option<&T> {
    loop {}
}

pub fn inside_mut<T, O: ?Sized>(object: &mut O) -> Option<&mut T> {
    loop {}
}

pub fn inside_box<T, O: ?Sized>(object: Box<O>) -> Option<Box<T>> {
    loop {}
}

const fn identity<T: ?Sized>() -> i128 {
    loop {}
}

pub struct TypeId(i128);

impl TypeId {
    pub const fn of<T: ?Sized>() -> TypeId {
        TypeId(identity::<T>())
    }
}

impl Clone for TypeId {
    fn clone(&self) -> TypeId {
        TypeId(self.0)
    }
}

impl PartialEq for TypeId {
    fn eq(&self, other: &TypeId) -> bool {
        self.0 == other.0
    }
}

impl Eq for TypeId {}

pub trait Any {
    fn type_id(&self) -> TypeId;
}

impl<T: ?Sized> Any for T {
    fn type_id(&self) -> TypeId {
        TypeId::of::<T>()
    }
}

formats!(Debug: [] dyn Any, |self, f| f.write_str("Any { .. }"););

macro_rules! downcasts {
    ($trait:ident) => {
        impl On<dyn $trait> {
            drops_as_real!();
            pub fn is<T>(object: &(dyn $trait + 'static)) -> bool {
                crate::any::inside::<T, _>(object).is_some()
            }
            pub fn downcast_ref<'a, T>(object: &'a (dyn $trait + 'static)) -> Option<&'a T> {
                crate::any::inside(object)
            }
            pub fn downcast_mut<'a, T>(object: &'a mut (dyn $trait + 'static)) -> Option<&'a mut T> {
                crate::any::inside_mut(object)
            }
            pub fn downcast<T>(object: Box<dyn $trait>) -> Result<Box<T>, Box<dyn $trait>> {
                if Self::is::<T>(&*object) { Ok(crate::hint::required(crate::any::inside_box(object))) } else { Err(object) }
            }
        }
    };
}

pub(crate) use downcasts;

downcasts!(Any);

impl On<Box<dyn Any>> {
    pub fn downcast<T>(object: Box<dyn Any>) -> Result<Box<T>, Box<dyn Any>> {
        On::<dyn Any>::downcast(object)
    }
}
