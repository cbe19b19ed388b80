"""From source text to core programs, through the front end for its language."""

from .core.ir import Program
from .diagnostics import InputError
from .limits import with_deep_stack
from .source import Source


def load(source: Source, entry: str | None = None, overflow: bool = False) -> list[Program]:
    """Check the source and lower it: one program for each entry, so more than one only for Kani harnesses."""

    def lower() -> list[Program]:
        # Each front end is imported on demand, since start-up is most of the time on small programs.
        if source.language == "rust":
            from .rust import load_rust

            return load_rust(source, entry, overflow)
        from .cor import load_cor

        return [load_cor(source, entry)]

    try:
        return with_deep_stack(lower)
    except InputError as error:
        raise error.locate(source.name, source.text) from None
