"""LaTeX's matrices and arrays."""

import re
from functools import lru_cache

from ._text import Claims, Line, Read, Row, Shape, entries, fault, quoted

_BEGIN = re.compile(
    r" *(?:\$\$?|\\\[)? *(?:\w{1,20} ?= *)?(?:\\left[(\[] *(?:\\!)?)? *"
    r"\\begin\{(?:array\}\{(?P<columns>[lcr| ]*)\}|(?P<name>[pb]?matrix)\})"
)
_CLOSE = re.compile(r"\s*(?:\\!)?\s*(?:\\right[)\]])?\s*(?:\$\$?|\\\])?")
_OUTPUT = re.compile(r"^ *o\d+ =")  # as Macaulay2 numbers it
_LONGEST_START = 10**5


def begins(line: Line) -> bool:
    """Return whether a line opens an environment that holds a matrix."""
    return bool(_BEGIN.match(_OUTPUT.sub("", line.text[:_LONGEST_START])))


@lru_cache(4096)
def _entry(text: str) -> str:
    """Rewrite one cell as plain text: its fractions, letters, exponents and products."""
    text = re.sub(r"\\frac\{(\d+)\}\{(\d+)\}", r"\1/\2", text.replace(r"\,", " "))
    text = re.sub(r"_\{(\d+)\}", r"\1", re.sub(r"\\(?=[a-z])", "", text))  # \alpha, z_{2}
    text = re.sub(r"\^\{(\d+)\}", r"^\1", text)
    parts = entries(0, re.sub(r"(?<=\d) ?(?=[A-Za-z])", "*", " ".join(text.split())))
    if len(parts) != 1:
        raise fault(0, f"{quoted(text)} is not one entry" if parts else "an entry is empty")
    return parts[0]


def read(lines: list[Line], at: int, claims: Claims) -> Read:
    """Read one environment, and leave on its last line what follows its closing signs."""
    texts = [_OUTPUT.sub("", lines[at].text), *(line.text for line in lines[at + 1 :])]
    text = "\n".join(texts)
    number = lines[at].number
    begin = _BEGIN.match(text)
    assert begin is not None
    body, end, rest = text[begin.end() :].partition(rf"\end{{{begin['name'] or 'array'}}}")
    if not end:
        raise fault(number, "the matrix has no \\end")
    if begin["columns"]:
        claims.shapes.append(Shape(number, None, len(re.findall("[lcr]", begin["columns"]))))
    rows = []
    for row in body.replace(r"\hline", "").split("\\\\"):
        indent = row[: len(row) - len(row.lstrip())]
        line = lines[at + indent.count("\n")].number
        if row.strip():
            try:
                rows.append(Row(line, list(map(_entry, row.split("&")))))
            except ValueError as error:
                raise fault(line, str(error).partition(": ")[2]) from None
        at += row.count("\n")
    closing = _CLOSE.match(rest)
    assert closing is not None
    at += closing[0].count("\n")
    lines[at] = lines[at]._replace(text=rest[closing.end() :].partition("\n")[0], comment="")
    return Read([rows], at)
