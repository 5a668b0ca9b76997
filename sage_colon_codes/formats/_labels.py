"""What stands around the entries of a plain table: its sizes, its header and its index."""

import re
from typing import NamedTuple

from .._common.types import Field
from ._entries import element
from ._gaps import widths
from ._tables import counts, spread
from ._text import SIZE_DIGITS, Claims, Line, Row, fault
from ._titles import parts_of

_FEWEST_LABELS = 3  # that are taken for a count


class _Layout(NamedTuple):
    """
    Whether the first row is a header and the first column an index, or ``None`` if that is
    open. The header may instead have been passed over as the last title.
    """

    has_header: bool | None
    has_index: bool | None
    title_is_header: bool = False


def _first_column(rows: list[Row]) -> list[str]:
    """Return the first entry of each row that has one."""
    return [row.entries[0] for row in rows if row.entries]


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


def _ends_of_cells(line: str) -> list[int]:
    """Return the position at which each cell of a line ends."""
    return [cell.end() for cell in re.finditer(r"\S+", line)]


class _Names(NamedTuple):
    """The words of a title, and the signs that they are the names of columns."""

    total: int
    are_quoted: bool
    are_numbered: bool  # as c0, c1, ... are
    are_delimited: bool  # by commas, semicolons or tabs

    @staticmethod
    def of(title: Line) -> "_Names":
        """Return what the words of a title look like."""
        names = re.findall(r'"[^"]*"|[^ ,;]+', title.text)
        separators = re.findall(r"[,;\t]", title.source.strip(",; \t"))
        return _Names(
            len(names),
            all(name.startswith('"') for name in names),
            all(re.fullmatch(r'"?[^\W\d]{1,9}\d+"?', name) for name in names),
            len(separators) == len(names) - 1,
        )


def _is_header_over_index(title: Line, rows: list[Row], lines: list[Line]) -> bool | None:
    """
    Return whether a title names each column but the first, as R and pandas write a header; or
    ``None`` if it may as well be a plain title.

    Such names are quoted, or aligned with their columns. Over a first column that counts, it is
    enough that they are numbered or delimited.
    """
    names = _Names.of(title)
    if not names.total == len(rows[-1].entries) - 1 > 1:
        return False
    last_row = next(line for line in reversed(lines) if line.number == rows[-1].line)
    if names.are_quoted or _ends_of_cells(title.source) == _ends_of_cells(last_row.source)[1:]:
        return True
    if not counts(_first_column(rows)):
        return False
    return names.are_numbered or names.are_delimited or None


def _require_names_to_fit(title: Line, width: int) -> None:
    """Refuse a title that is plainly the header of a CSV file, but not of rows of this width."""
    names = _Names.of(title)
    is_too_long = names.total > width and names.are_delimited and not re.search("[,;] ", title.text)
    is_header = is_too_long or (names.are_numbered and re.search("[,;]", title.text))
    if is_header and 1 < width != names.total > 1:
        cause = f"the header names {names.total} columns, but the rows have {width}"
        raise fault(title.number, cause)


def _layout(rows: list[Row], lines: list[Line], given: _Layout, claims: Claims) -> _Layout:
    """Return the layout as far as the caller and the names of the columns have ``given`` it."""
    first, width = rows[0].entries, len(rows[-1].entries)
    has_index = given.has_index is not False
    is_one_short = len(first) == width - 1 > 1
    if is_one_short and counts(first) and counts(_first_column(rows[1:])):  # as pandas prints it
        return _Layout(given.has_header is not False, has_index)
    if not claims.titles:
        return given
    title = claims.titles[-1]
    is_over_index = _is_header_over_index(title, rows, lines)
    if is_over_index:
        return _Layout(False, has_index, title_is_header=True)
    if is_over_index is None and given.has_index is None:
        cause = "this is passed over as a title, but may be a header over an index"
        claims.doubt(title.number, f"{cause}; say index=True or index=False")
    _require_names_to_fit(title, width)
    if given.has_header and len(parts_of(title.text)) == width:
        return _Layout(False, given.has_index, title_is_header=True)
    return given


def _is_label(first: Row, rows: list[Row], field: Field, claims: Claims, argument: str) -> bool:
    """
    Guess whether the ``first`` row or column holds labels, since the caller has not said.

    Only numbers that count from 0 or 1 can. They are data if they can be, and either guess gives a
    warning.
    """
    line, cells = first
    if len(cells) < _FEWEST_LABELS or not counts(cells):
        return False
    kind = {"header": "row", "index": "column"}[argument]
    it_counts = f"the first {kind} counts {', '.join(cells[:_FEWEST_LABELS])}, ..."
    choice = f"say {argument}=True"
    if not 0 < field.characteristic() <= int(cells[-1]):
        cause = f"{it_counts} and is read as data, but may be the {argument}"
        claims.doubt(line, f"{cause}; {choice} or {argument}=False")
        return False
    fits_extension = field.is_finite() and int(cells[-1]) < field.order()
    if fits_extension and all(x.isdigit() for row in rows for x in row.entries):
        try:  # they may be the labels of that field's elements
            element(field, claims, str(field.characteristic()))
        except ValueError as error:
            raise fault(line, f"{error}. If the first {kind} is the {argument}, {choice}") from None
    cause = f"{it_counts} and is dropped as the {argument}, since it leaves {field}"
    claims.doubt(line, f"{cause}; {choice}")
    return True


def bare(
    rows: list[Row],
    lines: list[Line],
    field: Field,
    claims: Claims,
    header: bool | None,
    index: bool | None,
) -> list[Row]:
    """Return the rows of a table without its sizes, its header and its index."""
    if not header and (body := _after_sizes(rows, field)):
        return body
    header, index, title_is_header = _layout(rows, lines, _Layout(header, index), claims)
    if title_is_header:
        claims.titles.pop()
    line = rows[0].line
    if len(rows) > 1:
        header = _is_label(rows[0], rows, field, claims, "header") if header is None else header
        rows = rows[1:] if header else rows
    if len(rows[-1].entries) > 1:
        column = Row(line, _first_column(rows))
        index = _is_label(column, rows, field, claims, "index") if index is None else index
        rows = [Row(row.line, row.entries[1:]) for row in rows] if index else rows
    return rows
