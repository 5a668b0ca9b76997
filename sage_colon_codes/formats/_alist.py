"""MacKay's alist: sizes, largest degrees, degrees, and then each column's and each row's list."""

from collections.abc import Iterator

from .._common.inputs.matrices import from_entries, require_dense
from .._common.types import Field, Matrix
from ._fields import choose_field
from ._text import Claims, Order, Row, fault, naturals

_HEAD = 4  # lines before the lists
_NOT_BINARY = "this is a non-binary alist, which does not say how to read its labels"


def resembles(rows: list[Row]) -> bool:
    """Return whether the first line gives the lengths of the third and fourth, as in no matrix."""
    if len(rows) <= _HEAD:
        return False
    sizes, largest, *degrees = (row.entries for row in rows[:_HEAD])
    lengths = [str(len(line)) for line in degrees]
    return len(sizes) in (2, 3) and len(largest) == 2 and sizes[:2] == lengths != ["2", "2"]


def _lists(
    degrees: list[int], most: int, indices: Iterator[tuple[int, int]], last_line: int
) -> Iterator[tuple[int, int, int]]:
    """Take a list of each degree from the indices. Yield each line, own place and other place."""
    for own, degree in enumerate(degrees):
        seen = set()
        for _ in range(degree):
            line, other = next(indices, (last_line, 0))
            if not 0 < other <= most or other in seen:
                raise fault(line, "an index is missing, repeated or out of range")
            seen.add(other)
            yield line, own, other - 1


def _ones(rows: list[Row], numbers: list[list[int]]) -> set[tuple[int, int]]:
    """Return the places of the ones, on which the columns' lists and the rows' must agree."""
    (n, m), largest, column_degrees, row_degrees = numbers[:_HEAD]
    body = zip(rows[_HEAD:], numbers[_HEAD:], strict=True)
    listed = [(row.line, x) for row, own in body for x in own if x]  # zeros pad the lists
    if len(listed) == 2 * (sum(column_degrees) + sum(row_degrees)) > 0:
        raise fault(rows[0].line, f"the lists have a value for each index, so {_NOT_BINARY}")
    indices = iter(listed)
    ones = {(i, j) for _, j, i in _lists(column_degrees, m, indices, rows[-1].line)}
    for line, i, j in _lists(row_degrees, n, indices, rows[-1].line):
        if (i, j) not in ones:
            raise fault(line, "this row's list disagrees with the columns' lists")
    if sum(row_degrees) != len(ones) or next(indices, None):
        raise fault(rows[-1].line, "the lists do not match their degrees")
    if len(largest) != 2 or max(column_degrees) > largest[0] or max(row_degrees) > largest[1]:
        raise fault(rows[1].line, "the largest degrees do not match the lists of degrees")
    return ones


def checks(rows: list[Row], given: Field, claims: Claims, rows_first: bool | None) -> Matrix:
    """Return the check matrix. Some programs list the rows first, which only the sizes can hint."""
    first = rows[0].line
    if len(rows[0].entries) == 3:
        raise fault(first, _NOT_BINARY)
    numbers = [naturals(line, row, "the entries of an alist file") for line, row in rows]
    if len(rows) < _HEAD or numbers[0] != list(map(len, numbers[2:_HEAD])):
        raise fault(first, "the sizes do not match the lists of degrees that should follow")
    n, m = numbers[0]
    ones = _ones(rows, numbers)
    claims.subfields.append(Order(first, 2, 1))
    field = choose_field(given, claims)
    require_dense("reading the file", field, n, m)
    result = from_entries(field, (m, n), dict.fromkeys(ones, 1))
    if rows_first is None and n < m:
        rows_first = result.rank() == n  # with the columns first there would be no codeword
        if not rows_first:
            cause = (
                f"the alist is read as {n} columns and {m} checks, but may list its checks first"
            )
            claims.doubt(first, f"{cause}; say rows_first=True or rows_first=False")
    return result.transpose() if rows_first else result
