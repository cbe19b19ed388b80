"""Small changes to the text of a COR program."""

import re

_INSTRUCTION = re.compile(
    r"\b(?:let|drop|immut(?= \w)|swap|intro|now|assert|assume)\b[^;{}]*;|'\w+ <= '\w+;|\b\w+ as [^;]*;"
)
_WORDS = [
    r"'\w+",
    r"(?<=\*)\w+'*|(?<=drop )\w+'*|\b\w+'*(?=[;)])",
    r"(?<=goto )\w+",
    r"\b(?:mut|immut)(?=<)",
    r"inj[01]",
]


def mutate(text, rng):
    """One small change that keeps the syntax, and may or may not keep the program well typed."""
    instructions = list(_INSTRUCTION.finditer(text))
    if instructions and rng.random() < 0.6:
        # The order of these decides whether a lender is used while its borrow lives.
        delicate = [match for match in instructions if re.match(r"now|drop|immut|swap|'", match[0])]
        chosen = rng.choice(delicate if delicate and rng.random() < 0.7 else instructions)
        index = instructions.index(chosen)
        place = rng.choice(instructions[max(0, index - 4) : index + 5]).start()
        edits = [(*chosen.span(), ""), (place, place, f"{chosen[0]} ")]
        for start, end, new in sorted(rng.choice([edits[:1], edits[1:], edits, edits, edits]), reverse=True):
            text = text[:start] + new + text[end:]
        return text
    words = rng.choice([found for pattern in _WORDS if (found := list(re.finditer(pattern, text)))] or [[]])
    if not words:
        return text
    index = rng.randrange(len(words))
    others = [word[0] for word in words[max(0, index - 8) : index + 9] if word[0] != words[index][0]]
    return text[: words[index].start()] + rng.choice(others or [words[index][0]]) + text[words[index].end() :]
