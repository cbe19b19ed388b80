//! The traits and errors of `std::io`. `streams` has the impls. Printing has no effect and never fails.

use crate::debug::wrapped;
use crate::error;
use crate::fmt::{self, formats, piece, plain_data, render, Display, Formatter};
use crate::prelude::*;
use crate::sequence::{append_copies, length};
use crate::str::from_utf8;
use crate::string::String;
use crate::utf8::*;
use crate::vec::Vec;
use ::std::fmt::Arguments;

drops_as_real!();

pub type Result<T> = crate::result::Result<T, Error>;

pub struct Stdout;
pub struct Stderr;
pub struct StdoutLock<'a>(pub ::std::marker::PhantomData<&'a ()>);
pub struct StderrLock<'a>(pub ::std::marker::PhantomData<&'a ()>);
pub struct Sink;

pub struct Cursor<T> {
    pub inner: T,
    pub position: u64,
}

pub fn stdout() -> Stdout {
    Stdout
}

pub fn stderr() -> Stderr {
    Stderr
}

pub fn sink() -> Sink {
    Sink
}

/// For a stream that takes everything, however it is cut.
pub fn rendered(arguments: Arguments<'_>) -> String {
    let mut f = Formatter::after(String::new());
    if let Err(_) = render(arguments, &mut f) {
        panic!("a formatting trait implementation returned an error when the underlying stream did not")
    }
    f.text
}

pub fn _print(arguments: Arguments<'_>) {
    rendered(arguments);
}

pub fn _eprint(arguments: Arguments<'_>) {
    _print(arguments)
}

macro_rules! kinds {
    ($($kind:ident $text:literal,)*) => {
        /// In the real order.
        pub enum ErrorKind {
            $($kind,)*
        }
        formats!(Display: [] ErrorKind, |self, f| piece(f, match self { $(ErrorKind::$kind => $text,)* }););
        formats!(Debug: [] ErrorKind, |self, f| piece(f, match self {
            $(ErrorKind::$kind => ::std::stringify!($kind),)*
        }););
        impl crate::input::Input for ErrorKind {
            /// Its position. The last one also has all larger numbers.
            type Raw = u8;
            fn cook(raw: u8) -> Self {
                require_known_kinds();
                let mut left = exact(raw);
                $(
                    if left == 0 {
                        return ErrorKind::$kind;
                    }
                    left -= 1;
                )*
                ErrorKind::Uncategorized
            }
        }
    };
}

fn require_known_kinds() {
    // As a pattern, the constant is evaluated by the compiler.
    const OTHER: u8 = ::std::io::ErrorKind::Other as u8;
    let OTHER = 40 else { unsupported("the kinds of I/O errors of this compiler") };
}

kinds! {
    NotFound "entity not found",
    PermissionDenied "permission denied",
    ConnectionRefused "connection refused",
    ConnectionReset "connection reset",
    HostUnreachable "host unreachable",
    NetworkUnreachable "network unreachable",
    ConnectionAborted "connection aborted",
    NotConnected "not connected",
    AddrInUse "address in use",
    AddrNotAvailable "address not available",
    NetworkDown "network down",
    BrokenPipe "broken pipe",
    AlreadyExists "entity already exists",
    WouldBlock "operation would block",
    NotADirectory "not a directory",
    IsADirectory "is a directory",
    DirectoryNotEmpty "directory not empty",
    ReadOnlyFilesystem "read-only filesystem or storage medium",
    FilesystemLoop "filesystem loop or indirection limit (e.g. symlink loop)",
    StaleNetworkFileHandle "stale network file handle",
    InvalidInput "invalid input parameter",
    InvalidData "invalid data",
    TimedOut "timed out",
    WriteZero "write zero",
    StorageFull "no storage space",
    NotSeekable "seek on unseekable file",
    QuotaExceeded "quota exceeded",
    FileTooLarge "file too large",
    ResourceBusy "resource busy",
    ExecutableFileBusy "executable file busy",
    Deadlock "deadlock",
    CrossesDevices "cross-device link or rename",
    TooManyLinks "too many links",
    InvalidFilename "invalid filename",
    ArgumentListTooLong "argument list too long",
    Interrupted "operation interrupted",
    Unsupported "unsupported",
    UnexpectedEof "unexpected end of file",
    OutOfMemory "out of memory",
    InProgress "in progress",
    Other "other error",
    Uncategorized "uncategorized error",
}

plain_data!(ErrorKind, |one, other| variant_number(one) == variant_number(other););

enum Detail {
    Nothing,
    Message(&'static str),
    Custom(Box<dyn error::Error>),
}

pub struct Error(ErrorKind, Detail);

impl Error {
    pub fn new<E: Into<Box<dyn error::Error>>>(kind: ErrorKind, cause: E) -> Error {
        Error(kind, Detail::Custom(cause.into()))
    }
    pub fn other<E: Into<Box<dyn error::Error>>>(cause: E) -> Error {
        Error::new(ErrorKind::Other, cause)
    }
    pub fn early_end() -> Error {
        Error(ErrorKind::UnexpectedEof, Detail::Message("failed to fill whole buffer"))
    }
    pub fn no_room() -> Error {
        Error(ErrorKind::WriteZero, Detail::Message("failed to write whole buffer"))
    }
    pub fn kind(&self) -> ErrorKind {
        require_known_kinds();
        duplicate(&self.0)
    }
    // `clients/doubts.py` knows these four by their names, since they tell how an error was made.
    pub fn raw_os_error(&self) -> Option<i32> {
        None
    }
    pub fn get_ref(&self) -> Option<&(dyn error::Error + 'static)> {
        if let Detail::Custom(cause) = &self.1 { Some(&**cause) } else { None }
    }
    pub fn into_inner(self) -> Option<Box<dyn error::Error>> {
        if let Detail::Custom(cause) = self.1 { Some(cause) } else { None }
    }
    fn show_representation(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.1 {
            Detail::Nothing => wrapped(f, "Kind", &self.0),
            Detail::Message(text) => f.debug_struct("Error").member("kind", &self.0).member("message", text).finish(),
            Detail::Custom(cause) => f.debug_struct("Custom").member("kind", &self.0).member("error", cause).finish(),
        }
    }
}

impl From<ErrorKind> for Error {
    fn from(kind: ErrorKind) -> Error {
        Error(kind, Detail::Nothing)
    }
}

impl error::Error for Error {
    fn source(&self) -> Option<&(dyn error::Error + 'static)> {
        if let Detail::Custom(inner) = &self.1 { error::Error::source(&**inner) } else { None }
    }
    fn cause(&self) -> Option<&dyn error::Error> {
        if let Detail::Custom(inner) = &self.1 { error::Error::cause(&**inner) } else { None }
    }
}

formats! { Display:
    [] Error, |self, f| match &self.1 {
        Detail::Nothing => Display::fmt(&self.0, f),
        Detail::Message(text) => f.pad(text),
        Detail::Custom(cause) => Display::fmt(&**cause, f),
    };
}

formats!(Debug: [] Error, |self, f| self.show_representation(f););

/// What is left of a buffer after a call that says how much it has dealt with.
macro_rules! past {
    ($part:ident($buffer:ident), $count:ident) => {{
        let size = exact(length($buffer));
        if exact($count) > size {
            panic!("range start index {{}} out of range for slice of length {{}}")
        }
        crate::sequence::$part($buffer, $count, narrow(size - exact($count)))
    }};
}

pub trait Write {
    fn write(&mut self, data: &[u8]) -> Result<usize>;
    fn flush(&mut self) -> Result<()>;
    fn write_all(&mut self, mut data: &[u8]) -> Result<()> {
        while length(data) > 0 {
            match self.write(data) {
                Ok(0) => return Err(Error::no_room()),
                Ok(count) => data = past!(part(data), count),
                Err(Error(ErrorKind::Interrupted, _)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> Result<()> {
        if let Some(text) = fmt::literal(arguments) {
            return self.write_all(bytes!(text));
        }
        let mut output = AsText { writer: self, failure: None };
        match (fmt::write(&mut output, arguments), output.failure) {
            (Ok(()), _) => Ok(()),
            (_, Some(error)) => Err(error),
            _ => panic!("a formatting trait implementation returned an error when the underlying stream did not"),
        }
    }
    fn by_ref(&mut self) -> &mut Self
    where
        Self: Sized,
    {
        self
    }
}

struct AsText<'a, W: ?Sized> {
    writer: &'a mut W,
    failure: Option<Error>,
}

impl<W: Write + ?Sized> fmt::Write for AsText<'_, W> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let Err(error) = W::write_all(self.writer, bytes!(text)) else { return Ok(()) };
        self.failure = Some(error);
        Err(fmt::Error)
    }
    fn write_fmt(&mut self, arguments: Arguments<'_>) -> fmt::Result {
        fmt::write(self, arguments)
    }
}

pub trait Read {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize>;
    fn read_exact(&mut self, mut buffer: &mut [u8]) -> Result<()> {
        while length(buffer) > 0 {
            match self.read(buffer) {
                Ok(0) => return Err(Error::early_end()),
                Ok(count) => buffer = past!(part_mut(buffer), count),
                Err(Error(ErrorKind::Interrupted, _)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }
    // The sizes of the library's buffers are its own choice, and a reader of the user's can tell them.
    fn read_to_end(&mut self, _target: &mut Vec<u8>) -> Result<usize> {
        unsupported("`read_to_end` of a reader that is not the library's")
    }
    fn read_to_string(&mut self, target: &mut String) -> Result<usize> {
        unsupported("`read_to_string` of a reader that is not the library's")
    }
    fn by_ref(&mut self) -> &mut Self
    where
        Self: Sized,
    {
        self
    }
}

pub trait BufRead: Read {
    fn fill_buf(&mut self) -> Result<&[u8]>;
    fn consume(&mut self, count: usize);
}

pub fn append_text(target: &mut String, source: &[u8]) -> Result<usize> {
    if let Err(_) = from_utf8(source) {
        return Err(Error(ErrorKind::InvalidData, Detail::Message("stream did not contain valid UTF-8")));
    }
    append_copies(&mut target.0, source);
    Ok(length(source))
}
