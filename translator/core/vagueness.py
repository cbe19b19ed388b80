"""Spare the provers the library's work that they could not follow anyway, such as a search in a Unicode table.

A function whose `meaning` is `VAGUE` cannot fail and changes nothing outside itself, so it is sound to let it return
any value. That adds runs: a counterexample that rests on one does not replay, and is no verdict.
"""

from . import ir

VAGUE = "vague"


def without_details(program: ir.Program) -> ir.Program:
    vague = {name: _any_result(function) for name, function in program.functions.items() if function.meaning == VAGUE}
    return program._replace(functions={**program.functions, **vague}) if vague else program


def _any_result(function: ir.Function) -> ir.Function:
    result, span = ir.Place(function.arity), function.span
    choose = ir.Assign(result, ir.Arbitrary(choice="a result that the provers do not compute"), span)
    return function._replace(
        locals=(*function.locals[: function.arity], ir.Local("", function.result)),
        blocks=(ir.Block((choose,), ir.Return(ir.Move(result), span)),),
    )
