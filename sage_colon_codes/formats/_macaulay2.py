"""Macaulay2's print-out: rows between bars, wrapped in blocks, over a line with their type."""

import re
from itertools import islice

from ._fields import note_fields
from ._text import Claims, Line, Read, Row, entries, fault, parted

_ROW = re.compile(r" *(?:o\d+ =)? *\|")
_RULE = re.compile(r" *-{3,}")
_TYPE = re.compile(r"o\d+ : (?:List|MutableMatrix|Matrix (.{1,60}) <--+ .{1,60})")
_SIZES = re.compile(r" *(?:ZZ )?(\d{1,30}) +(?:ZZ )?(\d{1,30})")


def begins(line: Line) -> bool:
    return bool(_ROW.match(line.text)) and line.text.count("|") <= 2


def read(lines: list[Line], at: int, claims: Claims) -> Read:
    places, texts, row = list[int](), list[list[str]](), None  # ``row`` counts in a later block
    while at < len(lines):
        number, text, _ = lines[at]
        closed = bool(texts) and all(parts[-1].endswith("|") for parts in (texts[0], texts[-1]))
        if _RULE.fullmatch(text) and texts and not closed and row in (None, len(texts)):
            row = 0
        elif row is not None and row < len(texts) and text.strip():
            texts[row].append(text)
            row += 1
        elif row is None and (start := _ROW.match(text)) and not (texts and text.startswith("o")):
            places.append(at)
            texts.append([text[start.end() :] or " "])
        elif text.strip():
            break
        at += 1
    rows = []
    for place, parts in zip(places, texts, strict=True):
        number, text = lines[place].number, " ".join(parts)
        if not text.endswith("|"):
            raise fault(number, "the row has no closing bar")
        rows.append(Row(number, entries(number, text)))
    claims.terse = True
    return Read(parted(rows, lines, places, claims, blank_is_enough=True), at)


def read_type(lines: list[Line], at: int, claims: Claims) -> int:
    """Take down the sizes and the field from the type under a matrix. Return where it ends."""
    places = list(islice((i for i in range(at, len(lines)) if not lines[i].is_blank()), 3))
    texts = [" ".join(lines[i].text[:200].split()) for i in places] + [""] * 3
    if _TYPE.fullmatch(texts[0]):
        return places[0] + 1
    sizes, kind = _SIZES.fullmatch(texts[0]), _TYPE.fullmatch(texts[1])
    if not (sizes and kind and kind[1]):
        return at
    number = lines[places[1]].number
    claims.shapes.append((number, int(sizes[1]), int(sizes[2])))
    if "--" in kind[1] and (moduli := _SIZES.fullmatch(texts[2])):
        note_fields(number, f"ZZ/{moduli[1]} ZZ/{moduli[2]}", claims)
        return places[2] + 1
    note_fields(number, kind[1], claims)
    return places[1] + 1
