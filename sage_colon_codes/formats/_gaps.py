"""Where one matrix ends and another begins, among rows that have nothing around them to say so."""

import re
from itertools import pairwise

from ._text import Claims, Line, Row

_GENERATOR, _CHECKS = r"\bG\b|[Gg]enerator", r"\bH\b|[Cc]heck"


def widths(rows: list[Row]) -> set[int]:
    """Return the lengths that these rows have."""
    return {len(row.entries) for row in rows}


def split_at(rows: list[Row], gaps: set[int]) -> list[list[Row]]:
    """Cut rows into matrices before these places, unless each row would then stand alone."""
    cuts = [0, *sorted(gaps - {0}), len(rows)]
    return [rows] if len(cuts) > len(rows) else [rows[a:b] for a, b in pairwise(cuts)]


def gaps_in(lines: list[Line], places: list[int], blank_is_enough: bool) -> set[int]:
    """
    Return which of the rows on these lines begin another matrix.

    A comment after a blank line does that. A comment alone does if the first rows have one too,
    and a blank line alone if ``blank_is_enough``; but neither cuts off a single row.
    """
    sure = set()
    likely = {0}
    is_headed = places[0] > 0 and bool(lines[places[0] - 1].comment)
    for i, (before, after) in enumerate(pairwise(places), 1):
        if after == before + 1:
            continue
        between = [line for line in lines[before + 1 : after] if line.is_blank()]
        has_comment = any(line.comment for line in between)
        has_blank = not all(line.comment for line in between)
        if has_comment and has_blank:
            sure.add(i)
        if (has_comment and is_headed) or (has_blank and blank_is_enough):
            likely.add(i)
    cuts_off_a_row = any(b - a < 2 for a, b in pairwise([*sorted(likely), len(places)]))
    return sure if cuts_off_a_row else sure | likely


def _kinds_named(text: str) -> set[str]:
    """Return which of a generator matrix and a check matrix a text speaks of."""
    return {name for name in (_GENERATOR, _CHECKS) if re.search(name, text)}


def parted(
    rows: list[Row], lines: list[Line], places: list[int], claims: Claims, blank_is_enough: bool
) -> list[list[Row]]:
    """
    Return the matrices among rows that stand on these lines.

    Groups of rows of one length are taken as one matrix, unless comments call them G and H.
    """
    parts = split_at(rows, gaps_in(lines, places, blank_is_enough))
    if len(parts) == 1 or len(widths(rows)) > 1:
        return parts
    before = _kinds_named(" ".join(line.text + line.comment for line in lines[: places[0]][-3:]))
    among = _kinds_named(" ".join(line.comment for line in lines[places[0] : places[-1]]))
    if len(before) == len(among) == 1 and before != among:
        return parts
    if not any(shape.height == len(rows) for shape in claims.shapes):
        claims.doubt(
            parts[1][0].line,
            "the rows from here on are read as part of one matrix, but the gap before them may "
            "begin a second; remove the gap, or keep one matrix in each file",
        )
    return [rows]
