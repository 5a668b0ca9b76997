"""Nested brackets over several lines, and the rows and matrices that they hold."""

import re
from bisect import bisect_right
from itertools import accumulate
from typing import NamedTuple

from ._gaps import parted, split_at, widths
from ._text import Claims, Line, Row, entries, fault, quoted

_DIVIDER = re.compile(r" *\[[-+]+\]")  # in Sage's block matrices
_CONTINUED = re.compile(r"\.\.\. *\n\s*")  # as a line of MATLAB is
_PAIRS = {"[": "]", "{": "}", "(": ")"}
_DEEPEST = 4
#: NumPy wraps a vector into indented lines of at most the second length. A full one has the first.
_FULL_LINE, _NUMPYS_LINE = 70, 75


class List(NamedTuple):
    """The span of a pair of brackets in the text, and the lists directly inside it."""

    start: int
    end: int
    items: list["List"]


class Brackets:
    """The lines from ``at`` on as one text, in which a position knows its line."""

    def __init__(self, lines: list[Line], at: int, claims: Claims) -> None:
        texts = ["" if _DIVIDER.fullmatch(line.text) else line.text for line in lines[at:]]
        self.text = "\n".join(texts)
        self._lines = lines
        self._at = at
        self._claims = claims
        self._starts = list(accumulate((len(text) + 1 for text in texts), initial=0))

    def place(self, position: int) -> int:
        """Return the place among all lines of the one that has this position."""
        return self._at + min(bisect_right(self._starts, position), len(self._starts) - 1) - 1

    def line(self, position: int) -> int:
        """Return the number in the file of the line that has this position."""
        return self._lines[self.place(position)].number

    def refuse_between(self, start: int, end: int) -> None:
        """Refuse what stands between lists, except for separators."""
        if stray := re.compile(r"[^\s,;].{0,99}").search(self.text, start, end):
            raise fault(self.line(stray.start()), f"{quoted(stray[0])} stands outside the rows")

    def lists(self, position: int) -> list[List]:
        """Parse the lists that follow one another from here."""
        unclosed = list[List]()
        found = list[List]()
        for bracket in re.compile(r"[\[\]{}()]").finditer(self.text, position):
            at = bracket.start()
            sign = bracket[0]
            if not unclosed and (sign not in _PAIRS or self.text[position:at].strip(" \n,;")):
                break
            if sign in _PAIRS:
                unclosed.append(List(at, 0, []))
                if len(unclosed) > _DEEPEST:
                    raise fault(self.line(at), "the lists are nested too deeply for a matrix")
            elif _PAIRS[self.text[unclosed[-1].start]] != sign:
                raise fault(self.line(at), f"{sign!r} closes nothing")
            else:
                closed = unclosed.pop()._replace(end=at + 1)
                (unclosed[-1].items if unclosed else found).append(closed)
            position = at + 1
        if unclosed:
            start = unclosed[-1].start
            raise fault(self.line(start), f"{self.text[start]!r} is never closed")
        return found

    def _inside(self, item: List) -> str:
        """Return the text between the brackets of a list."""
        return self.text[item.start + 1 : item.end - 1]

    def row(self, item: List) -> Row:
        """Return a list of entries as one row."""
        line = self.line(item.start)
        return Row(line, entries(line, self._inside(item)))

    def matrices(
        self, items: list[List], start: int, end: int, in_doubt: bool = False
    ) -> list[list[Row]]:
        """
        Return the matrices among some lists, which fill the text from ``start`` to ``end``.

        Unless something around them says so, it is ``in_doubt`` whether they are rows.
        """
        ends = [start, *(item.end for item in items)]
        for a, b in zip(ends, [*(item.start for item in items), end], strict=True):
            self.refuse_between(a, b)
        if all(item.items for item in items):
            nested = (self.matrices(item.items, item.start + 1, item.end - 1) for item in items)
            return [rows for matrices in nested for rows in matrices]
        if deep := next((item for item in items if item.items), None):
            raise fault(self.line(deep.start), "a list of lists stands among the rows")
        # Magma puts commas between matrices, and none between their rows.
        commas = {i for i in range(1, len(items)) if "," in self.text[ends[i] : items[i].start]}
        if in_doubt and not commas and len(items) > 1 and all(map(self._is_block, items)):
            return [self.flat(item, None) for item in items]
        rows = list(map(self.row, items))
        if commas:
            return split_at(rows, commas)
        places = [self.place(item.start) for item in items]
        return parted(rows, self._lines, places, self._claims, blank_is_enough=True)

    def _is_block(self, item: List) -> bool:
        """
        Return whether a list has lines of one length, as a matrix has and a wrapped row has not.
        """
        lengths = [
            len(piece.split()) for piece in re.split(r"[;\n]", self._inside(item).rstrip("; \n"))
        ]
        return len(lengths) > 1 and lengths[0] > 1 and len(set(lengths)) == 1

    def flat(self, item: List, width: int | None) -> list[Row]:
        """Return the rows of one list of entries: of this width, or as MATLAB separates them."""
        text = self._inside(item)
        if ";" not in text and (width or re.search(r",\s*\n", text)):
            line, row = self.row(item)
            width = width or len(row) or 1
            return [Row(line, row[i : i + width]) for i in range(0, len(row), width)]
        text = _CONTINUED.sub(lambda dots: " " * len(dots[0]), text)
        rows = []
        for piece in re.finditer(r"[^;\n]+", text):
            line = self.line(item.start + 1 + piece.start())
            if row := entries(line, piece[0]):
                rows.append(Row(line, row))
        is_wrapped = self._is_wrapped(item, text, rows)
        if is_wrapped:
            cause = "the list is read as one row that was wrapped, but its lines may be rows"
            self._claims.doubt(rows[0].line, f"{cause}; join them, or end each with a semicolon")
        if is_wrapped or widths(rows) == {1}:
            return [Row(rows[0].line, [x for row in rows for x in row.entries])]
        return rows

    def _is_wrapped(self, item: List, text: str, rows: list[Row]) -> bool:
        """Guess whether the lines of a list are one vector: they are full, and it has no name."""
        first, *later = text.split("\n")
        if ";" in text or len(rows) < 2 or len(first) < _FULL_LINE:
            return False
        is_as_numpy = len(first) < _NUMPYS_LINE and all(line.startswith(" ") for line in later)
        is_bare = not self.text[: item.start].strip()
        if len(rows[-1].entries) < len(rows[0].entries):  # no matrix has a short last row
            return is_bare or is_as_numpy
        return is_bare and is_as_numpy
