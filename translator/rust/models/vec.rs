/// One of the core's sequences. Its field is never used.
pub struct Vec<T>(::std::marker::PhantomData<T>);
