"""The source without the function bodies that declare nothing.

rustc takes time cubic in the depth of an expression to dump it with the declarations, where we have no use for it.
"""

from .lexer import closers, own_macros, tokens
from .text import Edit, Text

_DECLARING = {"struct", "enum", "union", "trait", "impl", "fn", "const", "static", "type", "mod", "macro", "extern"}
# The standard macros that expand to nothing but an expression.
_EXPRESSIONS = {
    *("assert", "assert_eq", "assert_ne", "debug_assert", "debug_assert_eq", "debug_assert_ne", "matches", "cover"),
    *("panic", "unreachable", "unimplemented", "todo", "print", "println", "eprint", "eprintln", "write", "writeln"),
}
_KEYWORDS = {"if", "while", "match", "return", "break", "in"}


def outline(text: Text) -> Text:
    stream = list(tokens(text.text))
    words = [*(token.text for token in stream), "", "", ""]
    partners = closers(stream)
    harmless = _EXPRESSIONS - own_macros(words)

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
        elif word == "fn" and words[index + 1] != "(":
            in_signature = True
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
