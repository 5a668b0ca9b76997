"""What every reader shares: lines, rows of entries, and what a file states about its matrix."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import pairwise
from typing import NamedTuple

from .._support.limits import require

_TYPOGRAPHY = str.maketrans(
    {**dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\u2014", "-"), "\ufeff": None, "\x1a": None}
)
# A spreadsheet's #REF! is a damaged entry, and no comment.
_COMMENT = re.compile(r"#(?![A-Z/0]{1,9}[!?]|N/A)|//|^ *(?:%|--(?! *-* *$))|(?<=[ ;\]])%")
_GAP_ROOT = re.compile(r"\bZ\( ?(\d+)(?:(?:\^|, ?)(\d+))? ?\)")
_FLOAT = re.compile(r"[+-]?\d{1,20}(?:\.(\d{0,20}))?(?:[eE]\+?(\d\d?))?")
_LINE_WEIGHT = 40  # a line takes as long to read as this many bytes
_MANY_LINES = 50_000
TRUTH = {"True": "1", "TRUE": "1", "true": "1", "False": "0", "FALSE": "0", "false": "0"}


class Line(NamedTuple):
    number: int
    text: str  # without its comment
    comment: str

    def is_blank(self) -> bool:
        return not self.text.strip(',;" ')


class Row(NamedTuple):
    line: int  # on which it begins
    entries: list[str]


class Read(NamedTuple):
    """The matrices that a reader has found, and the place of the first line that it left."""

    matrices: list[list[Row]]
    end: int


#: The characteristic and the degree of a field.
Order = tuple[int, int]


@dataclass
class Claims:
    """What a file states. Each claim comes with its line, and the matrix must bear it out."""

    fields: list[tuple[int, Order]] = field(default_factory=list)
    subfields: list[tuple[int, Order]] = field(default_factory=list)
    shapes: list[tuple[int, int | None, int | None]] = field(default_factory=list)
    titles: list[tuple[Line, int, int]] = field(default_factory=list)  # possible entries, parts
    roots: set[str] = field(default_factory=set)  # names for the root of the Conway polynomial
    gap_root: str = ""  # what ``z`` stands for in GAP's ``Display``
    own_modulus: int = 0  # the line that chooses another polynomial
    code_header: bool = False  # the shape is that of a code, whose letters are Conway's roots
    terse: bool = False  # ``2a3`` is ``2*a^3``
    modular: bool = False  # integers are reduced modulo the characteristic
    factor: str = "1"
    checks: bool = False
    table: bool = False
    doubts: list[str] = field(default_factory=list)  # the guesses that the reading rests on

    def doubt(self, line: int, cause: str) -> None:
        self.doubts.append(f"line {line}: {cause}")


def fault(line: int, cause: str) -> ValueError:
    return ValueError(f"line {line}: {cause}")


def several(starts: list[int], more: bool = False) -> ValueError:
    """Return the error for a file with matrices on these lines."""
    count, shown = f"{len(starts)}{' or more' * more}", ", ".join(map(str, starts[:10]))
    lines = f"lines {shown}{', ...' * (len(starts) > 10)}"
    return fault(starts[1], f"the file holds {count} matrices, on {lines}; keep one in each file")


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return data.decode("utf-32", "replace")
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    if b"\0" in data:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", "replace")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")


def texts_of(data: bytes) -> list[str]:
    text = _decode(data)
    text = text if text.isascii() and "\x1a" not in text else text.translate(_TYPOGRAPHY)
    return (text.replace("\r\n", "\n").replace("\r", "\n") + "\n").split("\n")


def line_of(number: int, text: str) -> Line:
    """Set the comment apart. GAP's ``Z(q)`` becomes one word."""
    text = re.sub(r"\s\s+|[^\S ]", " ", text)
    if "Z(" in text:
        text = _GAP_ROOT.sub(lambda m: f"Z<{m[1]}^{m[2] or 1}>", text)
    cut = comment.start() if (comment := _COMMENT.search(text)) else len(text)
    return Line(number, text[:cut].rstrip(), text[cut:])


def lines_of(texts: list[str]) -> Iterator[Line]:
    """GAP's lines that end in one backslash go on, and so do those of a long indented list."""
    parts, first, count, was_blank, in_list = list[str](), 1, 0, False, False
    for number, text in enumerate(texts, 1):
        if in_list and text.endswith(",") and text[:-1].lstrip(" \t-").isdigit():
            parts.append(text)
        elif text.endswith("\\") and not text.endswith("\\\\") and not _COMMENT.search(text):
            parts.append(text[:-1])
        elif was_blank and not (text or parts):
            first = number + 1  # one blank line stands for many
        else:
            yield (line := line_of(first, "".join([*parts, text])))
            parts, first, count, was_blank = [], number + 1, count + 1, line[1:] == ("", "")
            in_list = len(texts) > _MANY_LINES and line.text.endswith("[")
            if count % _MANY_LINES == 0:
                size, advice = (
                    _LINE_WEIGHT * len(texts) * count // number,
                    "It has very many lines.",
                )
                require("reading the file", "max_entries", size, advice)


def entries(line: int, text: str) -> list[str]:
    """Split a row. Spaces inside an entry, as in ``2*a + 1``, do not split it."""
    text = " ".join(text.replace('"', "").replace("|", " ").split()).rstrip(",; ")
    if re.search(r"(?:^|[,;]) ?[,;]", text):
        raise fault(line, "an entry is empty")
    if ";" in text and re.search(r",|\d \d", text):
        raise fault(
            line, "semicolons are mixed with other separators; use one kind, one row a line"
        )
    if "..." in text:
        raise fault(line, "entries are left out at '...'; print the whole matrix, or save it")
    text = re.sub(r" ?([*^/]) ?", r"\1", text)
    if re.search("[A-Za-z]", text):
        text = re.sub(r" ([+-]) ", r"\1", text)
    return [x if x.isdigit() else TRUTH.get(x) or _whole(x) for x in re.split("[ ,;]+", text) if x]


def _whole(entry: str) -> str:
    """Write a float as an integer if it surely is one: 1.000 may be a thousand, 1E+20 rounded."""
    match = _FLOAT.fullmatch(entry)
    if match and (match[1] is not None or match[2]) and Decimal(entry) == int(Decimal(entry)):
        decimals = len(match[1] or "")
        if int(match[2]) <= decimals if match[2] else decimals != 3:
            return str(int(Decimal(entry)))
    return entry


def whole_double(entry: str) -> str:
    """The same for a format that writes doubles in full, where 1E1 is ten."""
    if _FLOAT.fullmatch(entry) and (value := Decimal(entry)) == int(value) and abs(value) <= 2**53:
        return str(int(value))
    return entry


def naturals(line: int, parts: Iterable[str], what: str) -> list[int]:
    parts = list(parts)
    if not all(x.isascii() and x.isdigit() and len(x) <= 30 for x in parts):
        raise fault(line, f"{what} must be non-negative integers")
    return list(map(int, parts))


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
    sure, likely = set(), {0}
    headed = places[0] > 0 and bool(lines[places[0] - 1].comment)
    for i, (before, after) in enumerate(pairwise(places), 1):
        kinds = {bool(line.comment) for line in lines[before + 1 : after] if line.is_blank()}
        if len(kinds) == 2:
            sure.add(i)
        if (True in kinds and headed) or (False in kinds and blank_is_enough):
            likely.add(i)
    if any(b - a < 2 for a, b in pairwise([*sorted(likely), len(places)])):
        likely = set()
    return sure | likely


def parted(
    rows: list[Row], lines: list[Line], places: list[int], claims: Claims, blank_is_enough: bool
) -> list[list[Row]]:
    """
    Return the matrices among rows that stand on these lines.

    Groups of rows of one length are taken as one matrix, unless comments call them G and H.
    """
    parts = split_at(rows, gaps_in(lines, places, blank_is_enough))
    if len(parts) == 1 or len({len(row) for _, row in rows}) > 1:
        return parts
    before = " ".join(line.text + line.comment for line in lines[: places[0]][-3:])
    among = " ".join(line.comment for line in lines[places[0] : places[-1]])
    names = r"\bG\b|[Gg]enerator", r"\bH\b|[Cc]heck"
    if {tuple(bool(re.search(n, text)) for n in names) for text in (before, among)} == {
        (1, 0),
        (0, 1),
    }:
        return parts
    if not any(height == len(rows) for _, height, _ in claims.shapes):
        claims.doubt(
            parts[1][0].line,
            "the rows from here on are read as part of one matrix, but the gap before them may "
            "begin a second; remove the gap, or keep one matrix in each file",
        )
    return [rows]
