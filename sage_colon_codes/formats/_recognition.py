"""Which reader a file needs. One matrix, with what comes before it, must account for all of it."""

import re
from contextlib import suppress
from dataclasses import dataclass
from itertools import product

from sage.rings.finite_rings.finite_field_constructor import GF

from .._support.types import Field, Matrix
from . import _alist, _latex, _lists, _macaulay2, _market, _numpy, _tables
from ._fields import FIELD, choose_field, matrix_of, note_fields, order_of
from ._text import TRUTH, Claims, Line, Read, Row, fault, lines_of, several, texts_of

_CODE = re.compile(r" *\[(\d{1,30}), *(\d{1,30})(?:, *\d+)?\].{0,200} [Cc]ode .{0,200}over GF")
_GAP_DISPLAY = re.compile(r" *z = Z<(\d{1,20}\^\d{1,3})>(; z2 = z\^2, etc\.)?")
_SHAPES = re.compile(
    r"MatrixSpace\( ?(?:§|\w+), ?(\d{1,30}), ?(\d{1,30}) ?\)"  # Magma and Sage
    r"|\b(\d{1,30}) x (\d{1,30}) (?:dense|sparse) matrix"  # Sage
    r"|^# rows: (\d{1,30})()|^# columns: ()(\d{1,30})"  # Octave
)


def note_statements(line: Line, claims: Claims) -> bool:
    """Take down what a line before the matrix states. Say whether that is all that it holds."""
    text = note_fields(line.number, line.text + line.comment, claims)
    for shape in _SHAPES.finditer(text):
        height, length = (int(x) if x else None for x in shape.groups() if x is not None)
        claims.shapes.append((line.number, height, length))
    if header := _CODE.match(line.text):
        claims.shapes.append((line.number, int(header[2]), int(header[1])))
        claims.code_header = True
    elif header := _GAP_DISPLAY.fullmatch(line.text):
        claims.subfields.append((line.number, order_of(line.number, header[1])))
        claims.terse, claims.gap_root = bool(header[2]), f"Z<{header[1]}>"
        claims.roots.add("z")
    rest = re.sub(r"^ *\w+ *:?=", "", FIELD.sub("", line.text))
    return bool(header or not rest.strip(',;" ') or _SHAPES.search(FIELD.sub("§", line.text)))


def as_title(text: str, field: Field, claims: Claims) -> tuple[int, int] | None:
    """If the line holds words, return how many of its parts could be entries, and of how many."""
    if not re.search(r"[^\d ,;]", text):
        return None
    parts = re.findall(r"[^\s,;:|\[\]{}()\"]+", FIELD.sub("", text))
    symbols = {"w", *TRUTH, *claims.roots, *(field.gens_dict() if field else ())}
    words = [
        x for x in parts if not re.match(r"[-+\d$.]|Z<", x) and re.split(r"\W", x)[0] not in symbols
    ]
    if words and (words == parts or any("=" in x or re.match(r"[^\W\d]{3}", x) for x in words)):
        digits = sum(map(str.isdigit, text))
        if len(parts) == 1 and 2 * digits > len(parts[0]):  # as in a row of unspaced digits
            return digits, len(parts[0])
        return len(parts) - len(words), len(parts)
    return None


_MOST_MATRICES = 30  # to count
_BINARY = {
    b"MATLAB 5.0": "a binary MATLAB file; give ColonCode a matrix from scipy.io.loadmat",
    b"MATLAB 7.3": "a binary MATLAB file; save the matrix with writematrix",
    b"\x1f\x8b": "compressed by gzip; unpack it",
    b"x\x9c": "one of Sage's saved objects; open it with load",
}
_NON_BINARY = re.compile(r"\d+ \d+[ \n](?:4|8|16|32|64|128|256|512|1024|2048|4096)\n[\d \n]+")
_FOREIGN = {
    r"<an? (?:immutable )?(?:GF2 vector|\d+x\d+ matrix)": "GAP's summary of a matrix; use PrintTo",
    r"Compressed (?:Column )?Sparse|<COO|^ *\(\d+, \d+\) +\d+$": "a sparse print-out; use mmwrite",
    r"^\|[-:]{3,}\|": "a Markdown table; save it as CSV",
    r'\{ ?"|"[^"]+" ?:': "a JSON record; save only the list of rows",
    r"^# *(?:seed$|H\^transpose)": "a decodingchallenge instance; save its whole check matrix",
}


@dataclass
class Reading:
    """What the caller, or the file's name, says about a file with two readings."""

    alist: bool
    header: bool | None
    index: bool | None
    rows_first: bool | None


def _next_matrices(lines: list[Line], at: int, field: Field, claims: Claims) -> Read:
    """Pass over the titles and statements from here on, and read what follows them."""

    def is_title(line: Line) -> bool:
        return bool(as_title(line.text, field, claims) or re.match(r" *\w{1,40} *:?=", line.text))

    for place in range(at, len(lines)):
        line = lines[place]
        if not line.is_blank():
            title = as_title(line.text, field, claims)
            if _latex.begins(line):
                return _latex.read(lines, place, claims)
            if _macaulay2.begins(line):
                return _macaulay2.read(lines, place, claims)
            if _tables.begins_frame(line):
                return _tables.read_frame(lines, place, claims)
            if _tables.begins_columns(line):
                return _tables.read_columns(lines, place, claims, is_title)
            if _lists.begins(lines, place, bool(title)):
                return _lists.read(lines, place, claims)
        if (line.text or line.comment) and not note_statements(line, claims):
            if not title:
                lines[place] = line._replace(text=FIELD.sub("", line.text))
                return _tables.read(lines, place, claims, is_title)
            if re.search(r"\d ?[\]}] ?, ?[\[{] ?-?\d|\\begin", line.text):
                raise fault(line.number, "a matrix stands in a command that is not understood")
            claims.titles.append((line, *title))
    return Read([], len(lines))


def _only_matrix(lines: list[Line], field: Field, claims: Claims) -> list[Row]:
    matrices, end = _next_matrices(lines, 0, field, claims)
    if not any(row for rows in matrices for _, row in rows):
        raise ValueError("the file holds no matrix")
    at = _macaulay2.read_type(lines, end, claims)
    stray = next((line for line in lines[at:] if not line.is_blank()), None)
    with suppress(ValueError):  # what follows is then no matrix
        while stray and len(matrices) < _MOST_MATRICES and at < len(lines):
            more, end = _next_matrices(lines, at, field, theirs := Claims(roots=claims.roots))
            if not more or not all(rows and rows[0].entries for rows in more):
                break
            if theirs.table and more[0][0].line <= matrices[-1][-1].line + 1:
                break  # a row that has lost its brackets
            matrices, at = matrices + more, _macaulay2.read_type(lines, end, Claims())
    if len(matrices) > 1:
        more_follow = len(matrices) >= _MOST_MATRICES and not all(x.is_blank() for x in lines[at:])
        raise several([rows[0].line for rows in matrices if rows], more_follow)
    if stray:
        raise fault(stray.number, f"{stray.text.strip()[:20]!r} stands outside the rows")
    return matrices[0]


def parse(data: bytes, field: Field, reading: Reading, claims: Claims) -> Matrix:
    """Return the matrix in a file. What else it says, and each guess, goes into ``claims``."""
    if data.startswith((_numpy.NPY, _numpy.ZIP)):
        return _numpy.read(data, field)
    for start, name in _BINARY.items():
        if data.startswith(start):
            raise ValueError(f"the file is {name}")
    texts, head = texts_of(data), list[Line]()
    for line in (rest := lines_of(texts)):
        head.append(line)
        if not line.is_blank():
            break
    for place, line in enumerate(head):
        if _market.begins(line):
            return _market.read(head, place, texts, field)
    lines = [*head, *rest]
    try:
        rows = _only_matrix(lines[:], field, claims)
        if claims.table and (reading.alist or _alist.resembles(rows)):
            claims.checks = True
            return _alist.checks(rows, field, claims, reading.rows_first)
        field = choose_field(field, claims)
        if claims.table:
            rows = _tables.bare(rows, field, claims, reading.header, reading.index)
        return matrix_of(_tables.spread(rows, field), field, claims)
    except ValueError as error:
        raise _named(error, lines[:12], field) from None


def _named(error: ValueError, lines: list[Line], field: Field) -> ValueError:
    """Say what a file that could not be read is, if its first lines show that."""
    for line, (pattern, name) in product(lines, _FOREIGN.items()):
        if re.search(pattern, (line.text + line.comment)[:200]):
            return fault(line.number, f"this is {name}")
    rows = [line.text[:2000].replace(",", " ").split() for line in lines if not line.is_blank()]
    cells, p = [x for row in rows for x in row], field.characteristic() if field else 0
    is_table = len({len(row) for row in rows[1:]}) < 2
    if (
        not is_table
        and "alist" not in str(error)
        and _NON_BINARY.fullmatch("\n".join(map(" ".join, rows)))
    ):
        return ValueError(
            "this is a non-binary LDPC list, which does not say how to read its labels"
        )
    shifts = all(re.fullmatch(r"-1?|0|[1-9]\d{0,3}", x) for x in cells)
    large = any(x.isdigit() and int(x) >= p for x in cells) if shifts and p else False
    if large and is_table and ({"-1", "-"} & set(cells) or field is GF(2)):
        return ValueError(
            f"{error}. This may be the base matrix of a quasi-cyclic code; expand it first"
        )
    return error
