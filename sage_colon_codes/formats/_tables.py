"""Plain rows, as people, spreadsheets, pandas, MATLAB and GAP's ``Display`` write them."""

import re
from collections.abc import Callable

from .._common.inputs.fields import has_digits
from .._common.types import Field
from ._fields import note_roots
from ._gaps import gaps_in, parted, split_at, widths
from ._text import (
    Claims,
    Line,
    Read,
    Row,
    Shape,
    entries,
    fault,
    without_comment,
    without_inner_spaces,
)

#: Says whether a line is the first after a table.
Stop = Callable[[Line], bool]
_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?")
_EMPTY_CORNER = re.compile(r' *(?:""|"?Unnamed: 0"?)? *[,;]')
_BLANK_BETWEEN = re.compile(r"[^ ,|] [^ ,|]")
_THOUSANDS = re.compile(r"-?\d{1,3}(?:\s\d{3})+")
_LABEL = re.compile(r' ?(?:"(?P<quoted>[^"]*)"|(?P<plain>[^,;]*)) ?[,;]')


def counts(cells: list[str]) -> bool:
    """Return whether the cells count from 0 or from 1."""
    numbers = list(map(str, range(len(cells) + 1)))
    return cells in (numbers[:-1], numbers[1:])


# Data frames


def _column_names(line: Line) -> list[str]:
    """Return the cells after an empty corner, which pandas and R leave above their index."""
    corner = _EMPTY_CORNER.match(line.text)
    cells = re.split("[,;]", line.text[corner.end() :].rstrip(",; ")) if corner else []
    names = [cell.strip('" ') for cell in cells]
    words = [bool(re.match(r"[^\W\d]", name)) for name in names]
    are_labels = counts(names) or all(words) or (any(words) and len(set(names)) == len(names))
    return names if are_labels and len(names) > 1 else []


def begins_frame(line: Line) -> bool:
    """Return whether a line is the header of a data frame that has an index."""
    return bool(_column_names(line))


def read_frame(lines: list[Line], at: int, claims: Claims) -> Read:
    """Read the rows under the header of a data frame, each without its label."""
    header = lines[at]
    names = _column_names(lines[at])
    claims.shapes.append(Shape(header.number, None, len(names)))
    rows = []
    labels = []
    end = at + 1
    while end < len(lines) and not begins_frame(line := lines[end]):
        if not line.is_blank():
            label = _LABEL.match(line.text)
            if label is None:
                break
            labels.append((label["quoted"] or label["plain"] or "").strip())
            rows.append(Row(line.number, entries(line.number, line.text[label.end() :])))
        end += 1
    if counts(names) and all(map(str.isdigit, labels)) and len(set(labels)) < len(labels):
        cause = "this is passed over as a header, but may be a row whose first entry is missing"
        claims.doubt(header.number, cause)
    return Read([rows], end)


# Rows


def _with_gaps_zeros(rows: list[Row], texts: list[str]) -> list[Row]:
    """Put 0 for each dot, if the rows are GAP's ``Display``: spaced, and without any 0."""
    if any("," in text or ";" in text for text in texts) or any("0" in row.entries for row in rows):
        return rows
    return [Row(line, ["0" if x == "." else x for x in row]) for line, row in rows]


def read(lines: list[Line], at: int, claims: Claims, stops: Stop) -> Read:
    """Read rows up to the end of the file, or up to a line of words or brackets."""
    end = next((i for i in range(at + 1, len(lines)) if stops(lines[i])), len(lines))
    places = [i for i in range(at, end) if not lines[i].is_blank()]
    rows = [Row(lines[i].number, entries(lines[i].number, lines[i].text)) for i in places]
    for i in places:
        if "Z<" in lines[i].text:
            note_roots(lines[i].number, lines[i].text, claims)
    rows = _with_gaps_zeros(rows, [lines[i].text for i in places])
    claims.table = True
    # Blank lines part matrices only if that is what makes the rows of each as long.
    parts = split_at(rows, gaps_in(lines, places, blank_is_enough=True))
    if len(widths(rows[1:])) == 1 or any(len(widths(part)) > 1 for part in parts):
        parts = parted(rows, lines, places, claims, blank_is_enough=False)
    return Read(parts, end)


def require_one_separator(rows: list[Row], lines: list[Line]) -> None:
    """
    Refuse plain rows in which two kinds of separator give two readings.

    A comma beside blanks may be a decimal sign, and a blank beside tabs may group thousands. Two
    tabs enclose an empty entry, and so does a tab that only some of the rows begin with.
    """
    widths_by_line = {row.line: len(row.entries) for row in rows}
    indents: dict[int, int] = {}  # in tabs, by the number of entries
    for line in lines:
        if line.number not in widths_by_line:
            continue
        if "," in line.text and _BLANK_BETWEEN.search(without_inner_spaces(line.text)):
            raise fault(line.number, "commas are mixed with other separators; use one kind")
        source = without_comment(line).replace('"', "")
        if "\t" not in source.strip():
            continue
        indent = source[: len(source) - len(source.lstrip())].count("\t")
        cells = [cell.strip() for cell in source.strip().split("\t")]
        has_own_separator = "," in line.text or ";" in line.text
        is_shifted = indents.setdefault(widths_by_line[line.number], indent) != indent
        if not has_own_separator and (is_shifted or not all(cells)):
            raise fault(line.number, "an entry is empty")
        if any(map(_THOUSANDS.fullmatch, cells)):
            raise fault(line.number, "blanks are mixed with tabs as separators; use one kind")


def begins_columns(line: Line) -> bool:
    """Return whether a line is the heading of a block of columns, as MATLAB prints it."""
    return bool(_COLUMNS.fullmatch(line.text))


def read_columns(lines: list[Line], at: int, stops: Stop) -> Read:
    """Join the blocks in which MATLAB and Octave print a wide matrix."""
    rows: list[Row] = []
    while at < len(lines) and (heading := _COLUMNS.fullmatch(lines[at].text)):
        first = int(heading[1])
        last = int(heading[2] or heading[1])
        number = lines[at].number
        if first == 1 and rows:  # another matrix begins
            break
        start = next((i for i in range(at + 1, len(lines)) if not lines[i].is_blank()), at)
        (block, *more), at = read(lines, start, Claims(), stops)
        rows = rows or [Row(row.line, []) for row in block]
        fits = len(block) == len(rows) and widths(block) == {last - first + 1}
        if more or not fits or first != len(rows[0].entries) + 1:
            raise fault(number, "the block does not fit this heading and the blocks before it")
        for row, part in zip(rows, block, strict=True):
            row.entries.extend(part.entries)
    return Read([rows], at)


def spread(rows: list[Row], field: Field) -> list[Row]:
    """Split rows of unspaced digits."""
    are_single = all(len(row.entries) == 1 and row.entries[0].isdigit() for row in rows)
    if not are_single or len(rows[0].entries[0]) == 1:
        return rows
    if not has_digits(field):
        raise fault(rows[0].line, f"unspaced digits are ambiguous over {field}; separate them")
    return [Row(line, list(row[0])) for line, row in rows]
