"""The functions of a program that `--progress F` names."""

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ...translator.core import ir
from ...translator.diagnostics import InputError
from ...translator.load import Target, name_and_text

_CODE = "U0306"
_QUALIFIED = re.compile(r"<(.*) as (.*)>(::.*)")
_ARGUMENTS = re.compile(r"(?:::)?<[^<>]*>|#\d+$")


def functions_named(name: str, program: ir.Program, target: Target) -> frozenset[str]:
    """Each instance of it. There are none if the entry cannot reach it, which must not be a slip of the pen."""
    wanted = name.removeprefix("crate::").replace("r#", "")
    last = wanted.rpartition("::")[2]
    paths = {each: _paths(each) for each, function in program.functions.items() if not function.library}
    if exact := [each for each, its in paths.items() if wanted in (each, *its)]:
        # The type's own method is the one that is meant, also where the entry never calls it.
        is_hidden = all(len(paths[each]) > 1 and paths[each][0] == wanted for each in exact) and _is_inherent(
            wanted, target
        )
        return frozenset() if is_hidden else _preferred(exact, paths)
    alike = [each for each, its in paths.items() if any(path.endswith(f"::{last}") or path == last for path in its)]
    ending = [each for each in alike if any(path.endswith(f"::{wanted}") for path in paths[each])]
    pattern = re.compile(rf"\bfn\s+(?:r#)?{re.escape(last)}\b([^{{;]*\{{\s*(?:\w+::)?unimplemented!\(\))?")
    definitions = [found for text in _sources(target) for found in pattern.finditer(text)] if last else []
    if ending and (wanted != last or len(definitions) <= 1) and len({paths[each][0] for each in ending}) == 1:
        return _preferred(ending, paths)
    if alike:
        listed = ", ".join(f"`{path}`" for path in dict.fromkeys(paths[each][0] for each in alike))
        message, help = f"it is not clear which function `{name}` is", f"`{program.entry}` can call {listed}"
    elif not definitions:
        message, help = f"there is no function `{name}`", "`--progress` takes a function of your own"
    elif last.startswith("rand") and any(found[1] for found in definitions):
        message, help = f"`{name}` stands for an input, so no run calls it", "call it from a function, and name that"
    else:
        return frozenset()
    raise InputError(_CODE, message, help=help).locate(name_and_text(target)[0])


def _preferred(functions: list[str], paths: dict[str, list[str]]) -> frozenset[str]:
    """As in Rust, a type's own method hides a trait's method of the same name."""
    own = {paths[each][0] for each in functions if len(paths[each]) == 1}
    return frozenset(each for each in functions if len(paths[each]) == 1 or paths[each][0] not in own)


def _is_inherent(path: str, target: Target) -> bool:
    *_, owner, method = map(re.escape, path.split("::"))
    heading = rf"\bimpl\s*(?:<[^{{]*?>)?\s*(?:\w+::)*{owner}\b(?:(?!\bfor\b)[^{{])*\{{"
    pattern = re.compile(rf"{heading}(?:(?!\b(?:impl|trait)\b[^(){{;]*\{{).)*?\bfn\s+(?:r#)?{method}\b", re.S)
    return any(pattern.search(text) for text in _sources(target))


def _paths(function: str) -> list[str]:
    """Without generic arguments. `<Ring as Queue>::put` is both `Ring::put` and `Queue::put`."""
    found = _QUALIFIED.fullmatch(function)
    paths = [found[1] + found[3], found[2] + found[3]] if found else [function]
    while (shorter := [_ARGUMENTS.sub("", path.replace("->", "")) for path in paths]) != paths:
        paths = shorter
    return paths


def _sources(target: Target) -> Iterator[str]:
    if not isinstance(target, Path):
        yield target.text
        return
    for parent, folders, files in os.walk(target.parent):
        folders[:] = [name for name in folders if name != "target" and not name.startswith(".")]
        for path in (Path(parent, name) for name in files if name.endswith(".rs")):
            with suppress(OSError):
                yield path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""
