"""Types and functions as another crate writes them."""

import re

from ..read import names, types
from ..read.items import Instance, Item
from ..read.names import in_library
from ..read.types import Ty
from ..resolve.resolver import Resolver
from .public import public_paths
from .recipes import HOME, UNNAMED

DIGEST = Ty("foreign", "`Digest`")  # the client's own hasher

_KEYWORDS = """as async await abstract become box break const continue crate do dyn else enum extern false final fn for
gen if impl in let loop macro match mod move mut override priv pub ref return self static struct super trait true try
type typeof unsafe unsized use virtual where while yield"""
_RESERVED = frozenset(_KEYWORDS.split())
_PRELUDE = re.compile(
    r"\bstd::(?:(?:option::Option|result::Result)::(?=Some|None|Ok|Err)|(?:vec|string|boxed|option|result|default|clone"
    r"|convert|iter|cmp)::(?=(?:Vec|String|Box|Option|Result|Default|Clone|From|Into|AsRef|AsMut|Iterator|IntoIterator"
    r"|Extend|DoubleEndedIterator|ExactSizeIterator|PartialEq|PartialOrd|Ord)\b)|(?=vec!))"
)


class Unavailable(Exception):
    """A client cannot write or make this. The message says why."""


def escaped(name: str) -> str:
    name = name.removeprefix("r#")
    return f"r#{name}" if name in _RESERVED else name


def variable_name(text: str) -> str:
    words = re.sub(r"(?<=[a-z0-9])(?=[A-Z])", "_", text.removeprefix("r#")).lower()
    name = "_".join(re.findall(r"[a-z0-9]+", words))
    return name if name[:1].isalpha() and name not in _RESERVED else "value"


def inside(text: str) -> str:
    """For the module that is added to the crate."""
    return text.replace(HOME, "crate::").replace(UNNAMED[0], "").replace(UNNAMED[1], "")


def outside(template: str) -> str:
    """For people, and for code that has the standard prelude. The compiler infers the types that it cannot name."""
    while UNNAMED[0] in template:
        template = re.sub(f"{UNNAMED[0]}[^{''.join(UNNAMED)}]*{UNNAMED[1]}", "_", template)
    return _PRELUDE.sub("", template).replace("&'static ", "&")


class Spelling:
    def __init__(self, resolver: Resolver) -> None:
        self._resolver, self._catalog = resolver, resolver.catalog

    def is_nameable(self, definition: str) -> bool:
        return in_library(definition) or self._public_path(definition) is not None

    def _public_path(self, definition: str) -> str | None:
        crate, root = self._catalog.crate(definition), self._catalog.root
        path = crate and public_paths(crate).get(definition)
        if crate is None or not path:
            return None
        written = "::".join(map(escaped, path))
        if crate is root:
            return HOME + written
        externs = root.compiled.externs().items()
        return next((f"::{escaped(name)}::{written}" for name, below in externs if below is crate.compiled), None)

    def path(self, definition: str) -> str:
        if in_library(definition):
            return definition
        if path := self._public_path(definition):
            return path
        if names.crate_of(definition) != self._catalog.root.path:
            raise Unavailable(f"`{names.short(definition)}` cannot be named")
        return HOME + "::".join(map(escaped, names.words(definition)))

    def type(self, type_: Ty, lifetime: str = "'static ") -> str:
        if type_ is DIGEST:
            return "Digest"
        if type_.kind == "value":
            number = int(type_.name)
            if type_.args[0] is types.BOOL:
                return str(bool(number)).lower()
            return f"'\\u{{{number:x}}}'" if type_.args[0] is types.CHAR else type_.name
        parts = [self.type(part, "" if type_.kind == "pointer" else lifetime) for part in type_.args]
        match type_.kind:
            case "primitive":
                return type_.name
            case "&" | "&mut":
                return f"&{lifetime}{'mut ' * (type_.kind == '&mut')}{parts[0]}"
            case "tuple":
                return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
            case "array" | "slice":
                return f"[{'; '.join(parts)}]"
            case "pointer":
                result = self.type(type_.args[-1])
                return f"fn({', '.join(parts[:-1])}){f' -> {result}' * (type_.args[-1] is not types.UNIT)}"
            case "binding":
                return f"{type_.name} = {parts[0]}"
            case "dyn" if not type_.name.startswith("std::ops::Fn"):
                return f"(dyn {self.path(type_.name)}{types.angled(parts)})"
            case "adt":
                text = self.path(type_.name) + types.angled(parts)
                return text if self.is_nameable(type_.name) else text.join(UNNAMED)
        raise Unavailable(f"the type `{type_}` cannot be written")

    def subject(self, type_: Ty) -> str:
        """What stands before `::member`."""
        if type_.kind == "adt" and self.is_nameable(type_.name):
            return self.path(type_.name) + types.angled([self.type(part) for part in type_.args], "::")
        return f"<{self.type(type_)}>"

    def value(self, item: Item, instance: Instance) -> str:
        """The path of a function or a constant."""
        symbol = self._resolver.callees.symbol(instance)
        declared = zip(item.generics.parameters, symbol.arguments, strict=True)
        own = types.angled([self.type(argument) for one, argument in declared if not is_synthetic(one.name)], "::")
        if symbol.subject is None:
            return self.path(item.path) + own
        head = self.subject(symbol.subject)
        if trait := symbol.trait:
            # With `'static`, an impl for `&mut Self` would borrow its argument for good.
            arguments = [self.type(argument, "") for argument in trait.args[1:]]
            head = f"<{self.type(symbol.subject, '')} as {self.path(trait.name)}{types.angled(arguments)}>"
        return f"{head}::{escaped(item.name)}{own}"

    def variant(self, type_: Ty, index: int, fields: list[str], rest: bool = False) -> str:
        """As an expression or a pattern. With `rest`, the fields that are not given are passed over."""
        item = self._catalog.type(type_.name)
        assert item is not None
        variant = item.variants[index]
        head = self.path(type_.name) + f"::{escaped(variant.name)}" * (item.kind == "enum")
        if not variant.field_names:
            # Only `{}` fits a variant of any form, but the library's are known.
            return head if in_library(type_.name) or variant.unit else f"{head} {{}}"
        if variant.field_names[0].isdigit() and not rest:
            return f"{head}({', '.join(fields)})"
        pairs = [f"{escaped(name)}: {field}" for name, field in zip(variant.field_names, fields, strict=True) if field]
        return f"{head} {{ {', '.join([*pairs, *['..'] * rest])} }}"


def is_synthetic(parameter: str) -> bool:
    """Whether it stands for an `impl Trait` among the arguments, which a caller cannot name."""
    return parameter.startswith("impl ")
