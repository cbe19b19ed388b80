"""The errors about names, which types, functions, labels and variables have in common."""

from collections.abc import Collection, Iterable

from ..diagnostics import InputError, Label, Span
from .syntax import Token


def check_distinct(names: Iterable[Token], what: str) -> None:
    first: dict[str, Span] = {}
    for name in names:
        if name.text in first:
            labels = [Label(name.span, "defined again here"), Label(first[name.text], "first defined here")]
            raise InputError("C0403", f"the {what} `{name.text}` is defined twice", labels, "rename one of the two")
        first[name.text] = name.span


def unknown(name: str, span: Span, what: str, known: Collection[str], way_out: str) -> InputError:
    message = f"there is no {what} `{name}`"
    return InputError("C0402", message, [Label(span, "not found")], suggestion(name, known) or way_out)


def suggestion(name: str, known: Collection[str]) -> str:
    from difflib import get_close_matches  # only an error pays for the import

    # Matching is quadratic in the length of a name.
    close = get_close_matches(name[:50], [other for other in known if len(other) <= 50][:1000], 1, 0.7)
    return f"did you mean `{close[0]}`?" if close else ""


def check_lifetime_count(name: str, span: Span, given: int, definition: Token, wanted: tuple[Token, ...]) -> None:
    if given != len(wanted):
        message = f"`{name}` takes {count(len(wanted), 'lifetime')}, but is given {given}"
        labels = [Label(span), Label(definition.span, "defined here")]
        form = f"{name}<{', '.join(lifetime.text for lifetime in wanted)}>"
        way_out = f"name a lifetime for each of `{form}`" if wanted else f"write `{name}` without lifetimes"
        raise InputError("C0310", message, labels, way_out)


def count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
