"""The source without the function bodies and the long tables that declare nothing.

rustc takes time cubic in the depth of an expression to dump it with the declarations, where we have no use for it.
"""

from collections.abc import Mapping, Set
from itertools import pairwise

from .lexer import Token, closers, own_macros, tokens
from .text import Edit, Text

_DECLARING = {"struct", "enum", "union", "trait", "impl", "fn", "const", "static", "type", "mod", "macro", "extern"}
# The standard macros that expand to nothing but an expression.
_EXPRESSIONS = {
    *("assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "debug_assert_ne", "matches", "cover"),
    *("panic", "unreachable", "unimplemented", "todo", "print", "println", "eprint", "eprintln", "write", "writeln"),
    *("vec", "format", "format_args", "dbg", "cfg", "concat", "stringify", "implies"),
}
_LONG = 64  # tokens of a table
_KEYWORDS = {"if", "while", "match", "return", "break", "in"}
# The attributes that are known not to look into a body.
_BLIND = {
    *("cfg", "doc", "allow", "warn", "deny", "forbid", "expect", "inline", "cold", "must_use", "deprecated", "path"),
    *(
        "track_caller",
        "test",
        "ignore",
        "should_panic",
        "macro_use",
        "no_mangle",
        "unsafe",
        "kani",
        "rustfmt",
        "clippy",
    ),
}


def outline(text: Text) -> Text:
    stream = list(tokens(text.text))
    return _outline(text, stream, own_macros([token.text for token in stream]))


def outlines(texts: Mapping[str, Text], foreign_macros: bool) -> dict[str, Text]:
    """For the files of a crate. With `foreign_macros`, any macro may be another crate's without being imported."""
    streams = {file: list(tokens(text.text)) for file, text in texts.items()}
    taken = {*_EXPRESSIONS, "test"} if foreign_macros else set[str]()
    for stream in streams.values():
        words = [token.text for token in stream]
        taken |= own_macros(words) | _imported(words)
    return {file: _outline(texts[file], stream, taken) for file, stream in streams.items()}


def _imported(words: list[str]) -> set[str]:
    names, in_import = set[str](), False
    for word, following in pairwise(words):
        if word in ("use", ";"):
            in_import = word == "use" and following not in ("std", "core", "alloc", "kani", "<")
        elif in_import and following != "::":
            names.add(word)
    return names


def _outline(text: Text, stream: list[Token], taken: Set[str]) -> Text:
    """The names `taken` may not be those of the standard macros and attributes."""
    words = [*(token.text for token in stream), "", "", ""]
    partners = closers(stream)
    harmless = _EXPRESSIONS - taken
    blind = _BLIND - taken

    def is_blind(index: int) -> bool:
        """Whether the attribute that starts with this name leaves bodies alone."""
        if words[index] != "cfg_attr":
            return words[index] in blind
        end, index = partners.get(index + 1, index), index + 2
        while index < end:
            if words[index] == "," and index + 1 < end and not is_blind(index + 1):
                return False
            index = partners.get(index, index) + 1
        return True

    def is_list(opening: int) -> bool:
        """Of values, which an array's type is not."""
        index = opening + 1
        while index < partners[opening] and words[index] != ";":
            index = partners.get(index, index) + 1
        return index == partners[opening] and words[opening + 1 : index].count(",") > 1

    def is_macro(index: int) -> bool:
        return words[index + 1] == "!" and words[index].isidentifier() and words[index] not in _KEYWORDS

    # How many tokens before each one declare something, or may.
    declared = [0]
    for index, word in enumerate(words[: len(stream)]):
        invoked = is_macro(index) and words[index + 2] != "=" and word not in harmless
        declared.append(declared[-1] + (word in _DECLARING or invoked or word[:2] == "r#"))

    edits: list[Edit] = []
    index, in_signature = 0, False
    while index < len(stream):
        word = words[index]
        if is_macro(index):
            # What a macro does with its input is not for us to know.
            index = partners.get(index + 2 + (word == "macro_rules"), index)
        elif word == "#" and words[index + 1] == "[" and not is_blind(index + 2):
            # Nor what a procedural macro does with its item. In a signature, a brace may open a constant.
            while index < len(stream) and words[index] not in (";", "}"):
                is_inner = words[index] != "{" or words[partners.get(index, index) + 1] in (">", ",")
                index = partners.get(index, index) + is_inner if index in partners else index + 1
        elif word == "fn" and words[index + 1] != "(":
            in_signature = True
        elif word == "[" and not in_signature and words[index - 1 - (words[index - 1] == "&")] == "=":
            end = partners.get(index, index)
            if end > index + _LONG and declared[end] == declared[index] and words[end + 1] == ";" and is_list(index):
                edits.append(text.blank(stream[index].end, stream[end].start))
                index = end
        elif in_signature and index in partners and (word != "{" or words[index - 1] == "<"):
            index = partners[index]
        elif in_signature and word in ("{", ";"):
            in_signature = False
            end = partners.get(index, index)
            if end > index and declared[end] == declared[index] and words[end + 1] not in (">", ","):
                edits.append(text.blank(stream[index].end, stream[end].start))
                index = end
        index += 1
    return text.edited(edits)
