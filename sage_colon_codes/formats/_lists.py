"""Matrices in brackets, as GAP, Macaulay2, Magma, MATLAB, NumPy and Sage write them."""

import re
from bisect import bisect_right
from itertools import accumulate, islice
from typing import NamedTuple

from ._fields import FIELD, note_fields, note_roots, order_of
from ._text import Claims, Line, Read, Row, entries, fault, parted, split_at

_DIVIDER = re.compile(r" *\[[-+]+\]")  # in Sage's block matrices
_PAIRS = {"[": "]", "{": "}", "(": ")"}


class _List(NamedTuple):
    start: int
    end: int
    items: list["_List"]


class _Brackets:
    """The rest of a file as one text, in which a place knows its line."""

    def __init__(self, lines: list[Line], at: int, claims: Claims) -> None:
        self._claims = claims
        texts = ["" if _DIVIDER.fullmatch(line.text) else line.text for line in lines[at:]]
        self.lines, self.at, self.text = lines, at, "\n".join(texts)
        self._starts = list(accumulate((len(text) + 1 for text in texts), initial=0))

    def place(self, position: int) -> int:
        return self.at + min(bisect_right(self._starts, position), len(self._starts) - 1) - 1

    def line(self, position: int) -> int:
        return self.lines[self.place(position)].number

    def outside(self, start: int, end: int) -> None:
        """Refuse what stands between lists, except for separators."""
        if stray := re.compile(r"[^\s,;].{0,19}").search(self.text, start, end):
            raise fault(self.line(stray.start()), f"{stray[0].strip()!r} stands outside the rows")

    def lists(self, position: int) -> list[_List]:
        """Parse the lists that follow one another from here."""
        stack, found = list[_List](), list[_List]()
        for bracket in re.compile(r"[\[\]{}()]").finditer(self.text, position):
            at, sign = bracket.start(), bracket[0]
            if not stack and (sign not in _PAIRS or self.text[position:at].strip(" \n,;")):
                break
            if sign in _PAIRS:
                stack.append(_List(at, 0, []))
                if len(stack) > 4:
                    raise fault(self.line(at), "the lists are nested too deeply for a matrix")
            elif _PAIRS[self.text[stack[-1].start]] != sign:
                raise fault(self.line(at), f"{sign!r} closes nothing")
            else:
                closed = stack.pop()._replace(end=at + 1)
                (stack[-1].items if stack else found).append(closed)
            position = at + 1
        if stack:
            raise fault(
                self.line(stack[-1].start), f"{self.text[stack[-1].start]!r} is never closed"
            )
        return found

    def row(self, item: _List) -> Row:
        line = self.line(item.start)
        return Row(line, entries(line, self.text[item.start + 1 : item.end - 1]))

    def matrices(
        self, items: list[_List], start: int, end: int, in_doubt: bool = False
    ) -> list[list[Row]]:
        """
        Return the matrices among some lists, which fill the text from ``start`` to ``end``.

        Unless something around them says so, it is ``in_doubt`` whether they are rows.
        """
        ends = [start, *(item.end for item in items)]
        for a, b in zip(ends, [*(item.start for item in items), end], strict=True):
            self.outside(a, b)
        if all(item.items for item in items):
            return [
                m for item in items for m in self.matrices(item.items, item.start + 1, item.end - 1)
            ]
        if deep := next((item for item in items if item.items), None):
            raise fault(self.line(deep.start), "a list of lists stands among the rows")
        # Magma puts commas between matrices, and none between their rows.
        commas = {i for i in range(1, len(items)) if "," in self.text[ends[i] : items[i].start]}
        places = [self.place(item.start) for item in items]
        if in_doubt and not commas and len(items) > 1 and all(map(self._is_block, items)):
            return [self.flat(item, None) for item in items]
        rows = list(map(self.row, items))
        return (
            split_at(rows, commas)
            if commas
            else parted(rows, self.lines, places, self._claims, True)
        )

    def _is_block(self, item: _List) -> bool:
        """Say whether a list has lines of one length, as a matrix has and a wrapped row has not."""
        pieces = re.split(r"[;\n]", self.text[item.start + 1 : item.end - 1].rstrip("; \n"))
        return (
            len(pieces) > 1 < len(pieces[0].split()) and len({len(p.split()) for p in pieces}) == 1
        )

    def flat(self, item: _List, width: int | None) -> list[Row]:
        """Return the rows of one list of entries: of this width, or as MATLAB separates them."""
        line, text = self.line(item.start), self.text[item.start + 1 : item.end - 1]
        if ";" not in text and (width or re.search(r",\s*\n", text)):
            row = self.row(item).entries
            width = width or len(row) or 1
            return [Row(line, row[i : i + width]) for i in range(0, len(row), width)]
        text, rows = re.sub(r"\.\.\. *\n\s*", lambda dots: " " * len(dots[0]), text), []
        for piece in re.finditer(r"[^;\n]+", text):
            line = self.line(item.start + 1 + piece.start())
            rows += [Row(line, row)] if (row := entries(line, piece[0])) else []
        widths = [len(row.entries) for row in rows]
        first, *later = text.split("\n")
        full = ";" not in text and len(rows) > 1 and len(first) >= 70
        # NumPy's lines are indented, and at most 75 long unless the user has said otherwise.
        as_numpy = len(first) < 75 and all(piece.startswith(" ") for piece in later)
        bare, is_ragged = not self.text[: item.start].strip(), widths[-1:] < widths[:1]
        wrapped = full and ((bare or as_numpy) if is_ragged else (bare and as_numpy))
        if wrapped:
            cause = "the list is read as one row that was wrapped, but its lines may be rows"
            self._claims.doubt(rows[0].line, f"{cause}; join them, or end each with a semicolon")
        if wrapped or set(widths) == {1}:  # it is one row after all
            return [Row(rows[0].line, [x for row in rows for x in row.entries])]
        return rows


_FACTOR = r"Z<\d+\^\d+>(?:\^\d{1,40})?|One\( ?(?:§|\w+) ?\)"
_CALL = (
    r"(?:(?:np|numpy|codes)\.)?(?:array|[Mm]atrix|mutableMatrix|ImmutableMatrix|map|u?int\d\d?"
    r"|LinearCode|GeneratorMatCode|CheckMatCode)"
)
_ARGUMENT = r"(?:\(§\)|§|\w{1,30})(?:\^\d{1,30})? ?[,|] ?"
#: What may stand before the list and after it, with ``§`` for a field.
_HEAD = re.compile(
    rf" ?(?:(?:gap>|sage:|>>>?) )?(?:return |(?:[\w.]{{1,40}}) ?(?P<sign>:?=) ?)?"
    rf"(?P<calls>(?:{_CALL} ?(?:[(<] ?(?:{_ARGUMENT}){{0,3}})?){{0,3}})"
    r"(?:(?:\w{1,30}|[KR]MatrixSpace\((?P<space>(?:§|\w+), ?\d{1,30}, ?\d{1,30})\)) ?! ?)?"
    rf"(?:(?P<factor>{_FACTOR}) ?\* ?)?(?=[\[{{(])"
)
_TAIL = re.compile(
    rf"(?: ?\* ?(?P<factor>{_FACTOR}))?(?: ?, ?(?:§|\w{{1,30}}(?= ?\))|\"[^\"]{{0,99}}\""
    r"|dtype=[\w.']{1,30}|shape=\((?P<shape>\d{1,30}, \d{1,30})\))){0,3}"
    rf"(?P<closing>(?: ?[)>]){{0,3}})(?: ?\* ?(?P<last>{_FACTOR}))?(?: ?;){{0,2}}"
)
_RESIDUE = re.compile(r"ZmodpZObj\(\s*(\d{1,30}),\s*(\d{1,20})\s*\)")
_WINDOW = 400  # characters in which a head or a tail must fit


def _window(text: str) -> str:
    return re.sub(r"\s+", " ", text)


def _head(lines: list[Line], at: int) -> re.Match[str] | None:
    text = " ".join(line.text[:_WINDOW] for line in lines[at : at + 8])
    return _HEAD.match(FIELD.sub("§", _window(text)))


def begins(lines: list[Line], at: int, is_title: bool) -> bool:
    """Say whether a list begins here. A title may start with a bracket, but not with a head."""
    head = _head(lines, at)
    return head is not None and (
        not is_title or bool(head[0].strip()) or "ZmodpZObj" in lines[at].text
    )


def read(lines: list[Line], at: int, claims: Claims) -> Read:
    head, number = _head(lines, at), lines[at].number
    assert head is not None
    source = _Brackets(lines, at, claims)
    for residue in {int(match[2]) for match in _RESIDUE.finditer(source.text)}:
        claims.fields.append((number, order_of(number, str(residue))))
    source.text = _RESIDUE.sub(lambda m: m[1] + re.sub(".", " ", m[0][len(m[1]) :]), source.text)
    start = _length_of(source.text, 0, head.end())
    items = source.lists(start)
    end = items[-1].end
    tail = _TAIL.match(FIELD.sub("§", _window(source.text[end : end + _WINDOW])))
    assert tail is not None
    stop = _length_of(source.text, end, tail.end())
    if len(re.findall("[(<]", head["calls"].replace("(§)", ""))) != len(
        tail["closing"].replace(" ", "")
    ):
        source.outside(stop, stop + 20)
        raise fault(source.line(end), "the brackets around the matrix do not match")
    note_fields(number, _window(source.text[:start] + " " + source.text[end:stop]), claims)
    note_roots(number, source.text[:stop], claims)
    _note_call(number, head, tail, claims)

    if len(items) == 1 and not items[0].items:
        height, width = claims.shapes[-1][1:] if claims.shapes else (None, None)
        if height and not width:
            width = len(source.row(items[0]).entries) // height
        matrices = [source.flat(items[0], width)]
    else:
        matrices = source.matrices(items, start, end, in_doubt=not claims.shapes)
    last = source.place(stop)
    rest = source.text[stop:].partition("\n")[0]
    lines[last] = lines[last]._replace(text=rest, comment="")
    return Read(matrices, last)


def _length_of(text: str, start: int, length: int) -> int:
    """Return the place in a text at which this much of its window, with fields as ``§``, ends."""
    signs = re.compile(rf"\s+|{FIELD.pattern}|.".replace(" ?", r"\s*"), re.S).finditer(text, start)
    return max([start, *(sign.end() for sign in islice(signs, length))])


def _note_call(line: int, head: re.Match[str], tail: re.Match[str], claims: Claims) -> None:
    """Take down the sizes, the factor and the kind of matrix that stand around the list."""
    calls = head["calls"]
    factors = list(filter(None, (head["factor"], tail["factor"], tail["last"])))
    if len(factors) > 1:
        raise fault(line, "the matrix has several factors")
    if factors:
        claims.modular, claims.factor = True, "1" if factors[0].startswith("One") else factors[0]
    claims.checks |= "CheckMatCode" in calls
    for text in filter(None, (calls, head["space"], tail["shape"])):
        sizes = [int(x) for x in re.findall(r"(?<!\w)\d+", text)]
        if len(sizes) == 2:
            claims.shapes.append((line, sizes[0], sizes[1]))
        elif len(sizes) == 1 and ("<" in text or head["sign"] == ":="):  # Magma gives the length
            claims.shapes.append((line, None, sizes[0]))
        elif len(sizes) == 1 and (head["sign"] or "matrix" in text):  # Sage gives the height
            claims.shapes.append((line, sizes[0], None))
        elif sizes:
            raise fault(line, "give both the number of rows and the number of columns")
