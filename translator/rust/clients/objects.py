"""The client's own impls of the library's traits. Each can do all that a caller's can within the trait's rules."""

from collections.abc import Callable

from ..read import types
from ..read.types import Ty
from .instances import STRING, vector
from .recipes import HOLE, Form, Recipe

Value = Callable[[Ty], Recipe]

IO_KIND, IO_WRITE = Ty("adt", "std::io::ErrorKind"), "std::io::Write"

# It fails only where its formatter does. A writer of the crate's can tell a character from a text.
_ERROR = """#[derive(Clone, Copy)]
struct AnyError { texts: fn() -> Vec<std::result::Result<String, char>>, has_source: fn() -> bool }
impl std::fmt::Display for AnyError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        for text in (self.texts)() {
            match text { Ok(text) => f.write_str(&text)?, Err(letter) => std::fmt::Write::write_char(f, letter)? }
        }
        Ok(())
    }
}
impl std::fmt::Debug for AnyError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result { std::fmt::Display::fmt(self, f) }
}
impl std::error::Error for AnyError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        if (self.has_source)() { Some(self) } else { None }
    }
    fn description(&self) -> &str { (self.texts)().pop().and_then(|text| text.ok()).unwrap_or_default().leak() }
}"""
# Either writer may leave its arguments unformatted, as `io::sink()` does.
_TEXT_WRITER = """struct AnyTextWriter { fails: fn() -> bool }
impl std::fmt::Write for AnyTextWriter {
    fn write_str(&mut self, _: &str) -> std::fmt::Result { if (self.fails)() { Err(std::fmt::Error) } else { Ok(()) } }
    fn write_fmt(&mut self, arguments: std::fmt::Arguments<'_>) -> std::fmt::Result {
        if (self.fails)() { Ok(()) } else { std::fmt::write(self, arguments) }
    }
}"""
_WRITER = """struct AnyWriter { takes: fn() -> usize, failure: fn() -> Option<std::io::ErrorKind>, error: AnyError }
impl std::io::Write for AnyWriter {
    fn write(&mut self, data: &[u8]) -> std::io::Result<usize> { self.flush().map(|()| data.len().min((self.takes)())) }
    fn write_all(&mut self, _: &[u8]) -> std::io::Result<()> { self.flush() }
    fn flush(&mut self) -> std::io::Result<()> {
        match (self.failure)() { Some(kind) => Err(std::io::Error::new(kind, self.error)), None => Ok(()) }
    }
    fn write_fmt(&mut self, arguments: std::fmt::Arguments<'_>) -> std::io::Result<()> {
        if (self.takes)() == 1 { Ok(()) } else { std::io::Write::write_fmt(&mut FormattingWriter(self), arguments) }
    }
}
struct FormattingWriter<'a>(&'a mut AnyWriter);
impl std::io::Write for FormattingWriter<'_> {
    fn write(&mut self, data: &[u8]) -> std::io::Result<usize> { std::io::Write::write(self.0, data) }
    fn write_all(&mut self, _: &[u8]) -> std::io::Result<()> { self.flush() }
    fn flush(&mut self) -> std::io::Result<()> { std::io::Write::flush(self.0) }
}"""


def any_error(value: Value) -> Recipe:
    """One that shows any text and has any chain of sources."""
    parts = _answers(value, vector(Ty("adt", "std::result::Result", (STRING, types.CHAR))), types.BOOL)
    return Form(f"AnyError {{ texts: {HOLE}, has_source: {HOLE} }}", parts, needs=_ERROR)


def any_impl(trait: str, value: Value) -> Recipe | None:
    """Only a downcast tells it from a caller's own."""
    if trait in ("std::error::Error", "std::fmt::Display", "std::fmt::Debug"):
        return any_error(value)
    if trait == "std::fmt::Write":
        return Form(f"AnyTextWriter {{ fails: {HOLE} }}", _answers(value, types.BOOL), needs=_TEXT_WRITER)
    if trait == IO_WRITE:
        parts = (*_answers(value, types.USIZE, Ty("adt", "std::option::Option", (IO_KIND,))), any_error(value))
        return Form(f"AnyWriter {{ takes: {HOLE}, failure: {HOLE}, error: {HOLE} }}", parts, needs=_WRITER)
    return None


def _answers(value: Value, *results: Ty) -> tuple[Recipe, ...]:
    return tuple(value(Ty("pointer", "", (result,))) for result in results)
