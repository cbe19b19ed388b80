"""The LALR tables of `grammar.lark`. Building them takes longer than a whole small translation, so they are shipped."""

import json
import os
import zlib
from typing import Any

import lark
from lark.grammar import Rule
from lark.lexer import TerminalDef

GRAMMAR = os.path.join(os.path.dirname(__file__), "grammar.lark")
TABLES = os.path.join(os.path.dirname(__file__), "tables.json")


def load_parser(builder: object) -> lark.Lark:
    """A parser that calls `builder`'s methods as it reduces, from the shipped tables if they fit."""
    tables = shipped_tables()
    if tables is None:
        return build_parser(builder)
    tables["data"]["options"]["transformer"] = builder
    return lark.Lark.load(tables)


def build_parser(builder: object = None) -> lark.Lark:
    return lark.Lark(_grammar(), parser="lalr", lexer="basic", transformer=builder)


def shipped_tables() -> dict[str, Any] | None:
    """None if they were made from another grammar, or by a release of lark that may lay them out differently."""
    tables = read_tables()
    return tables if tables["origin"] == _origin() else None


def read_tables() -> dict[str, Any]:
    with open(TABLES, encoding="utf-8") as file:
        return json.load(file, object_pairs_hook=_with_number_keys)


def write_tables() -> None:
    data, memo = build_parser().memo_serialize([TerminalDef, Rule])
    with open(TABLES, "w", encoding="utf-8") as file:
        print(json.dumps({"origin": _origin(), "data": data, "memo": memo}, separators=(",", ":")), file=file)


def _grammar() -> str:
    with open(GRAMMAR, encoding="utf-8") as file:
        return file.read()


def _origin() -> dict[str, object]:
    return {"lark": lark.__version__.rpartition(".")[0], "grammar": zlib.crc32(_grammar().encode())}


def _with_number_keys(pairs: list[tuple[str, Any]]) -> dict[str | int, Any]:
    return {int(key) if key.isdigit() else key: value for key, value in pairs}
