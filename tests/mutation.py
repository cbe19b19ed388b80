"""The mutants of a module. Cosmic Ray makes them, with three operators of ours beside its own."""

import ast
import re
from typing import NamedTuple

from cosmic_ray.ast import ast_nodes, get_ast
from cosmic_ray.mutating import mutate_code
from cosmic_ray.operators.operator import Operator
from cosmic_ray.plugins import get_operator

# One replacement for each operator. The ten others, such as `+` to `<<`, mostly crash, and so would flatter the tests.
_CORE = [
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("Add_Sub", "Sub_Add", "Mul_Add", "FloorDiv_Mul", "Mod_FloorDiv")),
    *(f"ReplaceBinaryOperator_{pair}" for pair in ("BitOr_BitAnd", "BitAnd_BitOr", "LShift_RShift", "RShift_LShift")),
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Eq_NotEq", "NotEq_Eq", "Is_IsNot", "IsNot_Is")),
    *(f"ReplaceComparisonOperator_{pair}" for pair in ("Lt_LtE", "LtE_Lt", "Gt_GtE", "GtE_Gt")),
    *("ReplaceUnaryOperator_Delete_Not", "ReplaceUnaryOperator_Delete_USub", "AddNot", "NumberReplacer"),
    *("ReplaceTrueWithFalse", "ReplaceFalseWithTrue", "ReplaceAndWithOr", "ReplaceOrWithAnd"),
    *("ReplaceBreakWithContinue", "ReplaceContinueWithBreak", "ZeroIterationForLoop"),
]
_CLASSES = r"((\w+\.)?([A-Z][a-z]\w*|int|bool|str|tuple)( \| |$))+"


class _Ours(Operator):
    def mutation_positions(self, node):
        if self.fits(node):
            yield node.start_pos, node.end_pos

    @classmethod
    def examples(cls):
        return ()


class RemoveStatement(_Ours):
    """A call for its effect, an update such as `+=`, or a `raise`: a lost assumption, clause or check."""

    def fits(self, node):
        if node.type != "simple_stmt":
            return False
        first = node.children[0]
        is_update = first.type == "expr_stmt" and first.children[1] in ("+=", "-=", "|=", "&=")
        is_call = first.type == "atom_expr" and first.get_last_leaf() == ")" and first.children[0] != "assert_never"
        return is_update or is_call or first.type == "raise_stmt"

    def mutate(self, node, index):
        node.children[0] = get_ast(f"{node.get_first_leaf().prefix}pass").children[0]
        return node


class _Exchange(_Ours):
    def mutate(self, node, index):
        node.value = dict(self.others)[node.value]
        return node


class ExchangeFunction(_Exchange):
    others = (("any", "all"), ("all", "any"), ("min", "max"), ("max", "min"))

    def fits(self, node):
        return node.type == "name" and node.value in dict(self.others) and node.get_next_leaf() == "("


class ExchangeSign(_Exchange):
    """The operators of the programs and formulas that we write are strings."""

    others = tuple(
        (f'"{old}"', f'"{new}"')
        for pair in (("<", "<="), (">", ">="), ("+", "-"), ("and", "or"), ("&&", "||"), ("==", "!="))
        for old, new in (pair, pair[::-1])
    )

    def fits(self, node):
        return node.type == "string" and node.value in dict(self.others)


OPERATORS = {name: get_operator(f"core/{name}")() for name in _CORE}
OPERATORS |= {kind.__name__: kind() for kind in (RemoveStatement, ExchangeFunction, ExchangeSign)}


class Site(NamedTuple):
    operator: str
    occurrence: int
    line: int


def sites(source, functions=()):
    """But for those in types, in the limits that tune a search, and in assertions of what cannot happen.

    If `functions` are named, only those count.
    """
    top = {getattr(node, "name", number): node for number, node in enumerate(ast.parse(source).body)}
    for name in functions:
        del top[name]
    others = list(top.values()) if functions else []
    idle = [*_idle(source), *others, *(mark for node in others for mark in getattr(node, "decorator_list", ()))]
    skipped = [((each.lineno, each.col_offset), (each.end_lineno, each.end_col_offset)) for each in idle]
    nodes = list(ast_nodes(get_ast(source)))
    for name, operator in OPERATORS.items():
        starts = (start for node in nodes for start, _ in operator.mutation_positions(node))
        for occurrence, start in enumerate(starts):
            if not any(first <= start < last for first, last in skipped):
                yield Site(name, occurrence, start[0])


def _idle(source):
    tree = ast.parse(source)
    for node in tree.body:
        match node:
            case ast.Assign(value=ast.Constant(value=int() | float())) | ast.If(test=ast.Name("TYPE_CHECKING")):
                yield node
    for node in ast.walk(tree):
        match node:
            case ast.BinOp(op=ast.BitOr()) if re.fullmatch(_CLASSES, ast.unparse(node)):
                yield node
            case ast.Assert() | ast.MatchOr() | ast.keyword(arg="strict"):
                yield node
        yield from filter(None, (getattr(node, field, None) for field in ("annotation", "returns")))


def mutated(source, site):
    """Nothing if the result is no Python, or the same."""
    text = mutate_code(source, OPERATORS[site.operator], site.occurrence)
    try:
        return text if text and ast.dump(ast.parse(text)) != ast.dump(ast.parse(source)) else None
    except SyntaxError:
        return None
