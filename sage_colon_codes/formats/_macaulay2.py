"""Macaulay2's print-out: rows between bars, wrapped in blocks, over a line with their type."""

import re
from itertools import islice

from ._fields import note_fields
from ._gaps import parted
from ._text import Claims, Line, Read, Row, Shape, entries, fault

_ROW = re.compile(r" *(?:o\d+ =)? *\|")
_RULE = re.compile(r" *-{3,}")
_TYPE = re.compile(r"o\d+ : (?:List|MutableMatrix|Matrix (?P<module>.{1,60}) <--+ .{1,60})")
_SIZES = re.compile(r" *(?:ZZ )?(\d{1,30}) +(?:ZZ )?(\d{1,30})")
_LONGEST_TYPE = 200


def begins(line: Line) -> bool:
    """Return whether a line begins with a bar, and is no row of a Markdown table."""
    return bool(_ROW.match(line.text)) and line.text.count("|") <= 2


def _first_block(lines: list[Line], at: int) -> tuple[dict[int, str], int]:
    """Return the text after the bar on each line that begins a row, and where that block ends."""
    texts: dict[int, str] = {}
    while at < len(lines):
        text = lines[at].text
        start = _ROW.match(text)
        if start and not (texts and text.startswith("o")):  # that would be the next output
            texts[at] = text[start.end() :] or " "
        elif text.strip():
            break
        at += 1
    return texts, at


def read(lines: list[Line], at: int, claims: Claims) -> Read:
    """Read the rows. Until they are closed, each rule is followed by one more part of every row."""
    first, at = _first_block(lines, at)
    parts = [[text] for text in first.values()]
    while at < len(lines) and _RULE.fullmatch(lines[at].text):
        if parts[0][-1].endswith("|") and parts[-1][-1].endswith("|"):
            break
        filled = (i for i in range(at + 1, len(lines)) if lines[i].text.strip())
        for row, place in zip(parts, filled, strict=False):
            row.append(lines[place].text)
            at = place
        at = next((i for i in range(at + 1, len(lines)) if lines[i].text.strip()), len(lines))
    rows = []
    for place, row in zip(first, parts, strict=True):
        number = lines[place].number
        text = " ".join(row)
        if not text.endswith("|"):
            raise fault(number, "the row has no closing bar")
        rows.append(Row(number, entries(number, text)))
    claims.terse = True
    return Read(parted(rows, lines, list(first), claims, blank_is_enough=True), at)


def read_type(lines: list[Line], at: int, claims: Claims) -> int:
    """
    Take down the sizes and the field from the type under a matrix. Return where it ends.

    The sizes are exponents on the line above it. ``ZZ/p`` is a fraction, with ``p`` on the next.
    """
    places = list(islice((i for i in range(at, len(lines)) if not lines[i].is_blank()), 3))
    texts = [" ".join(lines[i].text[:_LONGEST_TYPE].split()) for i in places] + [""] * 3
    if _TYPE.fullmatch(texts[0]):
        return places[0] + 1
    sizes = _SIZES.fullmatch(texts[0])
    kind = _TYPE.fullmatch(texts[1])
    if not (sizes and kind and kind["module"]):
        return at
    number = lines[places[1]].number
    claims.shapes.append(Shape(number, int(sizes[1]), int(sizes[2])))
    if "--" in kind["module"] and (moduli := _SIZES.fullmatch(texts[2])):
        note_fields(number, f"ZZ/{moduli[1]} ZZ/{moduli[2]}", claims)
        return places[2] + 1
    note_fields(number, kind["module"], claims)
    return places[1] + 1
