"""Files that are refused by name, with what to do about each."""

import re
from itertools import product

from sage.rings.finite_rings.finite_field_constructor import GF

from .._common.types import Field
from ._text import Line, fault

_BINARY = {
    b"MATLAB 5.0": "a binary MATLAB file; give ColonCode a matrix from scipy.io.loadmat",
    b"MATLAB 7.3": "a binary MATLAB file; save the matrix with writematrix",
    b"\x1f\x8b": "compressed by gzip; unpack it",
    b"x\x9c": "one of Sage's saved objects; open it with load",
}
_TEXT = {
    r"<an? (?:immutable )?(?:GF2 vector|\d+x\d+ matrix)": "GAP's summary of a matrix; use PrintTo",
    r"Compressed (?:Column )?Sparse|<COO|^ *\(\d+, \d+\) +\d+$": "a sparse print-out; use mmwrite",
    r"^\|[-:]{3,}\|": "a Markdown table; save it as CSV",
    r'\{ ?"|"[^"]+" ?:': "a JSON record; save only the list of rows",
    r"^# *(?:seed$|H\^transpose)": "a decodingchallenge instance; save its whole check matrix",
}
#: Two sizes, the order of a field, and lists of numbers.
_NON_BINARY = re.compile(r"\d+ \d+[ \n](?:4|8|16|32|64|128|256|512|1024|2048|4096)\n[\d \n]+")
#: How many lines are looked at, and how much of each for a name and for its cells.
_LINES = 12
_FOR_NAME = 200
_FOR_CELLS = 2000


def refuse_binary(data: bytes) -> None:
    """Refuse a binary file of a kind that is known by its first bytes."""
    for start, name in _BINARY.items():
        if data.startswith(start):
            raise ValueError(f"the file is {name}")


def _may_be_base_matrix(rows: list[list[str]], field: Field) -> bool:
    """
    Return whether the cells look like shifts of circulants, and like nothing else that is known.

    A cell ``-`` or ``-1`` stands for a zero block. Without one, the rows must not look like lists
    of indices, which rise, or like the digits of a larger field.
    """
    p = field.characteristic() if field else 0
    cells = [x for row in rows for x in row]
    if not p or not all(re.fullmatch(r"-1?|0|[1-9]\d{0,3}", x) for x in cells):
        return False
    if not {"-1", "-"}.isdisjoint(cells):
        return any(x.isdigit() and int(x) >= p for x in cells)
    lists = [[int(x) for x in row if x != "0"] for row in rows]
    are_indices = all(row == sorted(set(row)) for row in lists)
    return field is GF(2) and not are_indices and any(len(x) > 1 for x in cells)


def named(error: ValueError, lines: list[Line], field: Field) -> ValueError:
    """Say what a file that could not be read is, if its first lines show that."""
    lines = lines[:_LINES]
    for line, (pattern, name) in product(lines, _TEXT.items()):
        if re.search(pattern, (line.text + line.comment)[:_FOR_NAME]):
            return fault(line.number, f"this is {name}")
    rows = [
        line.text[:_FOR_CELLS].replace(",", " ").split() for line in lines if not line.is_blank()
    ]
    is_table = len({len(row) for row in rows[1:]}) < 2
    if is_table and _may_be_base_matrix(rows, field):
        advice = "This may be the base matrix of a quasi-cyclic code; expand it first"
        return ValueError(f"{error}. {advice}")
    has_lists = _NON_BINARY.fullmatch("\n".join(map(" ".join, rows)))
    if has_lists and not is_table and "alist" not in str(error):
        advice = "This may be a non-binary LDPC list, which does not say how to read its labels"
        return ValueError(f"{error}. {advice}")
    return error
