"""Run a program once for each way through the choices that the library leaves open."""

import re

from cor2x.translator.core.inputs import ScalarInputs
from cor2x.translator.limits import with_deep_stack


class Choices(ScalarInputs):
    """Follows `path`, and takes the first of each choice beyond it."""

    def __init__(self, scalars, path):
        super().__init__(scalars)
        self.path, self.untried, self.depth = path, [], 0

    def choice(self, type_, facts):
        assert type_.high - type_.low < 1000, "too many choices to try each"
        if self.depth == len(self.path):
            self.untried += [[*self.path, other] for other in range(type_.low + 1, type_.high + 1)]
            self.path = [*self.path, type_.low]
        self.depth += 1
        return self.path[self.depth - 1]


def all_results(interpreter, scalars, wanted=None):
    """One for each run that is not left aside: its number, or its message. They end at the one `wanted`."""

    def explore():
        found, todo = [], [[]]
        while todo and not (wanted and among(wanted, found[-1:])):
            outcome = interpreter.run(choices := Choices(scalars, todo.pop()), 2_000_000)
            todo += choices.untried
            if outcome.status == "returned":
                found.append(str(outcome.result))
            elif outcome.status != "stopped":
                found.append(outcome.message if outcome.status == "failed" else f"{outcome.status}: {outcome.message}")
        return found

    return with_deep_stack(explore)


def among(real, results):
    return any(re.fullmatch(re.escape(result).replace(r"\{\}", r"\d+"), real) for result in results)
