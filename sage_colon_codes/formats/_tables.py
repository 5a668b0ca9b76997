"""Plain rows, as people, spreadsheets, pandas, MATLAB and GAP's ``Display`` write them."""

import re
from collections.abc import Callable

from .._support.types import Field
from ._fields import element, note_roots
from ._text import Claims, Line, Read, Row, entries, fault, gaps_in, parted, split_at

_COLUMNS = re.compile(r" *Columns? (\d{1,9})(?: (?:through|and|to) (\d{1,9}))?:?")
_EMPTY_CORNER = re.compile(r' *(?:""|"?Unnamed: 0"?)? *[,;]')


def begins_columns(line: Line) -> bool:
    return bool(_COLUMNS.fullmatch(line.text))


def _column_names(line: Line) -> list[str]:
    """Return the cells after an empty corner, which pandas and R leave above their index."""
    corner = _EMPTY_CORNER.match(line.text)
    names = re.split("[,;]", line.text[corner.end() :].rstrip(",; ")) if corner else []
    names = [name.strip('" ') for name in names]
    words = [bool(re.match(r"[^\W\d]", name)) for name in names]
    labels = _counts(names) or all(words) or (any(words) and len(set(names)) == len(names))
    return names if labels and len(names) > 1 else []


def begins_frame(line: Line) -> bool:
    return bool(_column_names(line))


def read_frame(lines: list[Line], at: int, claims: Claims) -> Read:
    """Read the rows under such a header, each without its label."""
    claims.shapes.append((lines[at].number, None, len(_column_names(lines[at]))))
    rows, end = [], at + 1
    while end < len(lines) and not begins_frame(lines[end]):
        if not (line := lines[end]).is_blank():
            label = re.match(r' ?(?:"[^"]*"|[^,;]*) ?[,;]', line.text)
            if label is None:
                break
            rows.append(Row(line.number, entries(line.number, line.text[label.end() :])))
        end += 1
    return Read([rows], end)


def read(lines: list[Line], at: int, claims: Claims, is_title: Callable[[Line], bool]) -> Read:
    """Read rows up to the end of the file, or up to a line of words or brackets."""
    places, end = [], at
    while end < len(lines) and (end == at or not is_title(lines[end])):
        places += [] if lines[end].is_blank() else [end]
        end += 1
    rows = [Row(lines[i].number, entries(lines[i].number, lines[i].text)) for i in places]
    for i in places:
        if "Z<" in lines[i].text:
            note_roots(lines[i].number, lines[i].text, claims)
    spaced = not any("," in lines[i].text or ";" in lines[i].text for i in places)
    if spaced and any("." in row for _, row in rows) and not any("0" in row for _, row in rows):
        rows = [Row(line, ["0" if x == "." else x for x in row]) for line, row in rows]  # GAP
    claims.table = True
    # Blank lines part matrices only if that is what makes the rows of each as long.
    parts = split_at(rows, gaps_in(lines, places, blank_is_enough=True))
    if len(_widths(rows[1:])) == 1 or any(len(_widths(part)) > 1 for part in parts):
        parts = parted(rows, lines, places, claims, blank_is_enough=False)
    return Read(parts, end)


def _widths(rows: list[Row]) -> set[int]:
    return {len(row) for _, row in rows}


def read_columns(
    lines: list[Line], at: int, claims: Claims, is_title: Callable[[Line], bool]
) -> Read:
    """Join the blocks in which MATLAB and Octave print a wide matrix."""
    rows: list[Row] = []
    while at < len(lines) and (heading := _COLUMNS.fullmatch(lines[at].text)):
        first, last, number = int(heading[1]), int(heading[2] or heading[1]), lines[at].number
        if first == 1 and rows:
            break
        start = next((i for i in range(at + 1, len(lines)) if not lines[i].is_blank()), at)
        (block, *more), at = read(lines, start, Claims(), is_title)
        rows = rows or [Row(line, []) for line, _ in block]
        fits = len(block) == len(rows) and {len(row) for _, row in block} == {last - first + 1}
        if more or not fits or first != len(rows[0].entries) + 1:
            raise fault(number, "the block does not fit this heading and the blocks before it")
        for row, part in zip(rows, block, strict=True):
            row.entries.extend(part.entries)
    return Read([rows], at)


def _counting(count: int, first: int = 0) -> list[str]:
    return list(map(str, range(first, first + count)))


def _counts(cells: list[str]) -> bool:
    return cells in (_counting(len(cells)), _counting(len(cells), 1))


def _is_label(
    given: bool | None, first: Row, rows: list[Row], field: Field, claims: Claims, argument: str
) -> bool:
    """Say whether 0, 1, 2, ... are labels. They are data if they can be, and either is a guess."""
    (line, cells), kind = first, {"header": "row", "index": "column"}[argument]
    if given is not None or len(cells) < 3 or cells != _counting(len(cells)):
        return bool(given)
    counts, choice = f"the first {kind} counts 0, 1, 2, ...", f"say {argument}=True"
    if not 0 < field.characteristic() < len(cells):
        cause = f"{counts} and is read as data, but may be the {argument}"
        claims.doubt(line, f"{cause}; {choice} or {argument}=False")
        return False
    if (
        field.is_finite()
        and len(cells) <= field.order()
        and all(x.isdigit() for _, row in rows for x in row)
    ):
        try:  # they may be the labels of an extension field's elements
            element(field, claims, cells[field.characteristic()])
        except ValueError as error:
            raise fault(line, f"{error}. If the first {kind} is the {argument}, {choice}") from None
    claims.doubt(
        line, f"{counts} and is dropped as the {argument}, since it leaves {field}; {choice}"
    )
    return True


def bare(
    rows: list[Row], field: Field, claims: Claims, header: bool | None, index: bool | None
) -> list[Row]:
    """Return the rows of a table without its sizes, its header and its index."""
    (line, first), body = rows[0], rows[1:]
    width, column = len(rows[-1].entries), [row[0] for _, row in rows if row]
    if len(first) == 2 != width and all(x.isascii() and x.isdigit() for x in first) and not header:
        rows, sizes = spread(body, field), [int(x[:30]) for x in first]
        if sorted(sizes) == sorted([len(rows), len(rows[0].entries)]) and _widths(rows) != {1}:
            return rows
        if width > 2 and len(_widths(body)) == 1 and max(sizes) >= max(2, field.characteristic()):
            raise fault(line, f"the sizes do not fit the {len(rows)} rows of length {width}")
        rows = [Row(line, first), *body]
    named = bool(claims.titles) and _names_columns(claims.titles[-1][0], width, column)
    if (
        len(first) == width - 1
        and _counts(first)
        and column[1:] == _counting(len(body))
        and width > 2
    ):
        header, index = header is not False, True if index is None else index  # pandas' print-out
    elif named:
        claims.titles.pop()
        header, index = False, index is not False
    elif claims.titles and header and claims.titles[-1][2] == width:
        header = False  # it has been taken for a title
    if body and _is_label(header, Row(line, first), rows, field, claims, "header"):
        rows = body
    column = [row[0] for _, row in rows if row]
    if width > 1 and _is_label(index, Row(line, column), rows, field, claims, "index"):
        rows = [Row(line, row[1:]) for line, row in rows]
    return rows


def _names_columns(title: Line, width: int, column: list[str]) -> bool:
    """Say whether a title numbers each column but the first, which counts and so is an index."""
    names = title.text.replace('"', "").replace(",", " ").replace(";", " ").split()
    if len(names) < 2 or not all(re.fullmatch(r"[^\W\d]{1,9}\d+", name) for name in names):
        return False
    if len(names) == width - 1 and _counts(column):
        return True
    if width > 1 and len(names) != width and re.search("[,;]", title.text):
        raise fault(
            title.number, f"the header names {len(names)} columns, but the rows have {width}"
        )
    return False


def spread(rows: list[Row], field: Field) -> list[Row]:
    """Split rows of unspaced digits."""
    if all(len(row) == 1 and row[0].isdigit() for _, row in rows) and len(rows[0].entries[0]) > 1:
        if not 0 < field.characteristic() < 10:
            raise fault(rows[0].line, f"unspaced digits are ambiguous over {field}; separate them")
        return [Row(line, list(row[0])) for line, row in rows]
    return rows
