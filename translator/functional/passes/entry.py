"""Let `main` jump to the entry, so that the entry's loops need not remember its arguments for a summary."""

from .. import ir
from ..analysis import CallGraph


def jump_to_entry(program: ir.Program) -> ir.Program:
    main = program.functions[program.main]
    match main.body:
        case ir.Block((*before, ir.Call((), name, arguments)), ir.Return()) if (
            len(CallGraph(program).callers[name]) == 1
        ):
            functions = {
                key: function._replace(owner=main.name) if name in (key, function.owner) else function
                for key, function in program.functions.items()
            }
            functions[main.name] = main._replace(body=ir.Block(tuple(before), ir.Jump(name, arguments)))
            return program._replace(functions=functions)
    return program
