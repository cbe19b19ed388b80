//! The library's readers and writers that work in memory, and the standard streams for output.

use crate::convert::AsRef;
use crate::io::{append_text, Cursor, Error, Read, Result, Sink, Stderr, StderrLock, Stdout, StdoutLock, Write};
use crate::iteration::{least, less};
use crate::prelude::*;
use crate::sequence::{append_copies, empty, length, overwrite, part, part_mut, repeat, whole, whole_mut};
use crate::string::String;
use crate::vec::Vec;
use ::std::fmt::Arguments;
use ::std::marker::PhantomData;

drops_as_real!();

macro_rules! pointers {
    ($($pointer:ty),*) => {$(
        impl<T: Write + ?Sized> Write for $pointer {
            fn write(&mut self, data: &[u8]) -> Result<usize> {
                T::write(&mut **self, data)
            }
            fn flush(&mut self) -> Result<()> {
                T::flush(&mut **self)
            }
            fn write_all(&mut self, data: &[u8]) -> Result<()> {
                T::write_all(&mut **self, data)
            }
            fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result<()> {
                T::write_fmt(&mut **self, arguments)
            }
        }
        impl<T: Read + ?Sized> Read for $pointer {
            fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
                T::read(&mut **self, buffer)
            }
            fn read_exact(&mut self, buffer: &mut [u8]) -> Result<()> {
                T::read_exact(&mut **self, buffer)
            }
            fn read_to_end(&mut self, target: &mut Vec<u8>) -> Result<usize> {
                T::read_to_end(&mut **self, target)
            }
            fn read_to_string(&mut self, target: &mut String) -> Result<usize> {
                T::read_to_string(&mut **self, target)
            }
        }
    )*};
}

/// Writers that take everything. `$format` is what they do with `write!`.
macro_rules! bottomless {
    ($($type:ty),*: |$data:ident| $write:expr, |$arguments:ident| $format:expr) => {$(
        impl Write for $type {
            fn write(&mut self, $data: &[u8]) -> Result<usize> {
                Ok($write)
            }
            fn flush(&mut self) -> Result<()> {
                Ok(())
            }
            fn write_all(&mut self, _data: &[u8]) -> Result<()> {
                Ok(())
            }
            fn write_fmt(&mut self, $arguments: Arguments<'_>) -> Result<()> {
                Ok($format)
            }
        }
    )*};
}

bottomless! {
    Stdout, Stderr, StdoutLock<'_>, StderrLock<'_>:
    |_data| unsupported("`write` on a standard stream, which may take any part of the data"),
    |arguments| crate::io::_print(arguments)
}
bottomless!(Sink: |data| length(data), |_arguments| ());

impl Stdout {
    pub fn lock(&self) -> StdoutLock<'static> {
        StdoutLock(PhantomData)
    }
}

impl Stderr {
    pub fn lock(&self) -> StderrLock<'static> {
        StderrLock(PhantomData)
    }
}

impl Write for Vec<u8> {
    fn write(&mut self, data: &[u8]) -> Result<usize> {
        append_copies(self, data);
        Ok(length(data))
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
    fn write_all(&mut self, data: &[u8]) -> Result<()> {
        Ok(append_copies(self, data))
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result<()> {
        Ok(append_copies(self, crate::io::rendered(arguments).as_bytes()))
    }
}

/// Copies as much as fits.
fn pour(target: &mut [u8], source: &[u8]) -> usize {
    let count = least(length(target), length(source));
    overwrite(part_mut(target, 0, count), part(source, 0, count));
    count
}

fn after(bytes: &[u8], count: usize) -> &[u8] {
    part(bytes, count, less(length(bytes), count))
}

impl crate::io::BufRead for &[u8] {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        Ok(*self)
    }
    fn consume(&mut self, count: usize) {
        *self = &self[count..]
    }
}

impl<B: crate::io::BufRead + ?Sized> crate::io::BufRead for &mut B {
    fn fill_buf(&mut self) -> Result<&[u8]> {
        B::fill_buf(*self)
    }
    fn consume(&mut self, count: usize) {
        B::consume(*self, count)
    }
}

impl Write for &mut [u8] {
    fn write(&mut self, data: &[u8]) -> Result<usize> {
        let buffer = replace(self, whole_mut(leak(empty())));
        let count = pour(buffer, data);
        *self = part_mut(buffer, count, less(length(buffer), count));
        Ok(count)
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
    fn write_all(&mut self, data: &[u8]) -> Result<()> {
        let fits = length(data) <= length(self);
        let _ = self.write(data);
        if fits { Ok(()) } else { Err(Error::no_room()) }
    }
}

impl Read for &[u8] {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = pour(buffer, self);
        *self = after(self, count);
        Ok(count)
    }
    fn read_exact(&mut self, buffer: &mut [u8]) -> Result<()> {
        if length(buffer) > length(self) {
            *self = after(self, length(self));
            return Err(Error::early_end());
        }
        *self = after(self, pour(buffer, self));
        Ok(())
    }
    fn read_to_end(&mut self, target: &mut Vec<u8>) -> Result<usize> {
        let count = length(self);
        append_copies(target, self);
        *self = after(self, count);
        Ok(count)
    }
    fn read_to_string(&mut self, target: &mut String) -> Result<usize> {
        let result = append_text(target, self);
        if let Ok(count) = result {
            *self = after(self, count)
        }
        result
    }
}

pointers!(&mut T, Box<T>);

impl<T> Cursor<T> {
    pub const fn new(inner: T) -> Self {
        Cursor { inner, position: 0 }
    }
    pub fn into_inner(self) -> T {
        self.inner
    }
    pub fn get_ref(&self) -> &T {
        &self.inner
    }
    pub fn get_mut(&mut self) -> &mut T {
        &mut self.inner
    }
    pub fn position(&self) -> u64 {
        self.position
    }
    pub fn set_position(&mut self, position: u64) {
        self.position = position
    }
    /// Where it is in a buffer of that length.
    fn within(&self, size: usize) -> usize {
        if exact(self.position) < exact(size) { narrow(exact(self.position)) } else { size }
    }
}

clones!([T: Clone] Cursor<T> { inner } + { position });

impl<T: AsRef<[u8]>> Cursor<T> {
    fn reading<R, F: FnOnce(&mut &[u8]) -> R>(&mut self, read: F) -> R {
        if is_users::<T>() {
            unsupported("a `Cursor` over a type that is not the library's")
        }
        let all = self.inner.as_ref();
        let mut rest = after(all, self.within(length(all)));
        let before = length(rest);
        let result = read(&mut rest);
        self.position = narrow(exact(self.position) + exact(before) - exact(length(rest)));
        result
    }
}

impl<T: AsRef<[u8]>> Read for Cursor<T> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        self.reading(|rest| rest.read(buffer))
    }
    fn read_exact(&mut self, buffer: &mut [u8]) -> Result<()> {
        let result = self.reading(|rest| rest.read_exact(buffer));
        if let Err(_) = result {
            self.position = narrow(exact(length(self.inner.as_ref())))
        }
        result
    }
    fn read_to_end(&mut self, target: &mut Vec<u8>) -> Result<usize> {
        self.reading(|rest| rest.read_to_end(target))
    }
    fn read_to_string(&mut self, target: &mut String) -> Result<usize> {
        self.reading(|rest| rest.read_to_string(target))
    }
}

impl Write for Cursor<&mut [u8]> {
    fn write(&mut self, data: &[u8]) -> Result<usize> {
        let (size, start) = (length(self.inner), self.within(length(self.inner)));
        let count = pour(part_mut(self.inner, start, less(size, start)), data);
        self.position = narrow(exact(self.position) + exact(count));
        Ok(count)
    }
    fn flush(&mut self) -> Result<()> {
        Ok(())
    }
}

/// A gap before the position is filled with zeros.
fn write_at(vector: &mut Vec<u8>, position: &mut u64, data: &[u8]) -> Result<usize> {
    let (start, size) = (exact(*position), exact(length(whole(vector))));
    let end = start + exact(length(data));
    crate::allocation::check_room::<u8>(end);
    if end > size {
        append_copies(vector, whole(&repeat(0, narrow(end - size))))
    }
    overwrite(part_mut(whole_mut(vector), narrow(start), length(data)), data);
    *position = narrow(end);
    Ok(length(data))
}

macro_rules! growing {
    ($($type:ty),*) => {$(
        impl Write for Cursor<$type> {
            fn write(&mut self, data: &[u8]) -> Result<usize> {
                write_at(&mut self.inner, &mut self.position, data)
            }
            fn flush(&mut self) -> Result<()> {
                Ok(())
            }
            fn write_all(&mut self, data: &[u8]) -> Result<()> {
                self.write(data).map(|_| ())
            }
        }
    )*};
}

growing!(Vec<u8>, &mut Vec<u8>);
