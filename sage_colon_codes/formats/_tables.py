"""Plain rows, as people, spreadsheets, pandas, MATLAB and GAP's ``Display`` write them."""

import re
from collections.abc import Callable

from .._common.inputs.fields import has_digits
from .._common.types import Field
from ._fields import element, note_roots
from ._gaps import gaps_in, parted, split_at, widths
from ._text import SIZE_DIGITS, Claims, Line, Read, Row, Shape, entries, fault
from ._titles import parts_of

#: Says whether a line is the first after a table.
Stop = Callable[[Line], bool]
_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?")
_EMPTY_CORNER = re.compile(r' *(?:""|"?Unnamed: 0"?)? *[,;]')
_LABEL = re.compile(r' ?(?:"(?P<quoted>[^"]*)"|(?P<plain>[^,;]*)) ?[,;]')


def _counting(count: int, first: int = 0) -> list[str]:
    """Return this many consecutive numbers as text, beginning with ``first``."""
    return list(map(str, range(first, first + count)))


def _counts(cells: list[str]) -> bool:
    """Return whether the cells count from 0 or from 1."""
    return cells in (_counting(len(cells)), _counting(len(cells), 1))


def _first_column(rows: list[Row]) -> list[str]:
    """Return the first entry of each row that has one."""
    return [row.entries[0] for row in rows if row.entries]


# Data frames


def _column_names(line: Line) -> list[str]:
    """Return the cells after an empty corner, which pandas and R leave above their index."""
    corner = _EMPTY_CORNER.match(line.text)
    cells = re.split("[,;]", line.text[corner.end() :].rstrip(",; ")) if corner else []
    names = [cell.strip('" ') for cell in cells]
    words = [bool(re.match(r"[^\W\d]", name)) for name in names]
    are_labels = _counts(names) or all(words) or (any(words) and len(set(names)) == len(names))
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
    if _counts(names) and all(map(str.isdigit, labels)) and len(set(labels)) < len(labels):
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


# Sizes, headers and indices


def _after_sizes(rows: list[Row], field: Field) -> list[Row] | None:
    """Return the rows after the first line, if that gives their two sizes in either order."""
    line, first = rows[0]
    width = len(rows[-1].entries)
    if len(first) != 2 or width == 2 or not all(x.isascii() and x.isdigit() for x in first):
        return None
    body = spread(rows[1:], field)
    sizes = [int(x[:SIZE_DIGITS]) for x in first]
    if sorted(sizes) == sorted([len(body), len(body[0].entries)]) and widths(body) != {1}:
        return body
    are_no_entries = max(sizes) >= max(2, field.characteristic())
    if are_no_entries and width > 2 and len(widths(rows[1:])) == 1:
        raise fault(line, f"the sizes do not fit the {len(body)} rows of length {width}")
    return None


def _names_columns(title: Line, width: int, column: list[str]) -> bool:
    """Return whether a title numbers each column but the first, which counts and so is an index."""
    names = title.text.replace('"', "").replace(",", " ").replace(";", " ").split()
    if len(names) < 2 or not all(re.fullmatch(r"[^\W\d]{1,9}\d+", name) for name in names):
        return False
    if len(names) == width - 1 and _counts(column):
        return True
    if width > 1 and len(names) != width and re.search("[,;]", title.text):
        cause = f"the header names {len(names)} columns, but the rows have {width}"
        raise fault(title.number, cause)
    return False


def _is_label(first: Row, rows: list[Row], field: Field, claims: Claims, argument: str) -> bool:
    """
    Guess whether the ``first`` row or column holds labels, since the caller has not said.

    Only 0, 1, 2, ... can. They are data if they can be, and either guess gives a warning.
    """
    line, cells = first
    if len(cells) < 3 or cells != _counting(len(cells)):
        return False
    kind = {"header": "row", "index": "column"}[argument]
    counts = f"the first {kind} counts 0, 1, 2, ..."
    choice = f"say {argument}=True"
    if not 0 < field.characteristic() < len(cells):
        cause = f"{counts} and is read as data, but may be the {argument}"
        claims.doubt(line, f"{cause}; {choice} or {argument}=False")
        return False
    fits_extension = field.is_finite() and len(cells) <= field.order()
    if fits_extension and all(x.isdigit() for row in rows for x in row.entries):
        try:  # they may be the labels of that field's elements
            element(field, claims, cells[field.characteristic()])
        except ValueError as error:
            raise fault(line, f"{error}. If the first {kind} is the {argument}, {choice}") from None
    cause = f"{counts} and is dropped as the {argument}, since it leaves {field}"
    claims.doubt(line, f"{cause}; {choice}")
    return True


def bare(
    rows: list[Row], field: Field, claims: Claims, header: bool | None, index: bool | None
) -> list[Row]:
    """Return the rows of a table without its sizes, its header and its index."""
    if not header and (body := _after_sizes(rows, field)):
        return body
    first = rows[0]
    width = len(rows[-1].entries)
    column = _first_column(rows)
    title = claims.titles[-1] if claims.titles else None
    has_named_columns = title is not None and _names_columns(title, width, column)
    is_one_short = len(first.entries) == width - 1 > 1
    if is_one_short and _counts(first.entries) and column[1:] == _counting(len(rows) - 1):
        # This is pandas' print-out, which has both unless the caller denies it.
        header = header is not False
        index = index is not False
    elif has_named_columns:
        claims.titles.pop()
        header = False
        index = index is not False
    elif header and title and len(parts_of(title.text)) == width:
        claims.titles.pop()  # the header has been taken for a title
        header = False
    if header is None and len(rows) > 1:
        header = _is_label(first, rows, field, claims, "header")
    if header and len(rows) > 1:
        rows = rows[1:]
    if index is None and width > 1:
        index = _is_label(Row(first.line, _first_column(rows)), rows, field, claims, "index")
    if index and width > 1:
        rows = [Row(line, row[1:]) for line, row in rows]
    return rows
