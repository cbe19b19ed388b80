"""Program text as a tree of statements, any of which can be struck out with all that depends on it."""

import re

_NAME = re.compile(r"\b(?:v|helper|case)\d+\b")


class Statement:
    """Each part is text, or a list of statements inside braces that the text supplies."""

    def __init__(self, *parts, declares=(), features=()):
        self.parts, self.declares, self.features = parts, declares, features


def walk(statements):
    for statement in statements:
        yield statement
        for part in statement.parts:
            if isinstance(part, list):
                yield from walk(part)


def lines(statements, depth=0):
    """Each line, and the innermost statement that it belongs to."""
    for statement in statements:
        text = ""
        for part in statement.parts:
            if isinstance(part, str):
                text += part
            elif part:
                yield "    " * depth + text.strip(), statement
                yield from lines(part, depth + 1)
                text = ""
        yield "    " * depth + text.strip(), statement


def show(statements):
    return "".join(f"{line}\n" for line, _ in lines(statements))


def strike(statements, unwanted, lost=None):
    """Remove statements in place, and then those that name what a removed one declared."""
    lost = set() if lost is None else lost
    for statement in list(statements):
        names = {name for part in statement.parts if isinstance(part, str) for name in _NAME.findall(part)}
        if statement in unwanted or names & lost:
            statements.remove(statement)
            lost.update(statement.declares)
        else:
            for part in statement.parts:
                if isinstance(part, list):
                    strike(part, unwanted, lost)
