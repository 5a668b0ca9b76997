"""MacKay's alist: sizes, largest degrees, degrees, and then each column's and each row's list."""

from .._support.inputs import from_entries, require_dense
from .._support.types import Field, Matrix
from ._fields import choose_field
from ._text import Claims, Row, fault, naturals


def resembles(rows: list[Row]) -> bool:
    sizes = [str(len(row)) for _, row in rows[:4]]
    return (
        len(rows) > 4
        and sizes[1] == "2"
        and sizes[2:] != ["2", "2"]
        and rows[0].entries[:2] == sizes[2:]
        and sizes[0] in ("2", "3")
    )


def checks(rows: list[Row], given: Field, claims: Claims, rows_first: bool | None) -> Matrix:
    first = rows[0].line
    if len(rows[0].entries) == 3:
        raise fault(first, "this is a non-binary alist, which does not say how to read its labels")
    numbers = [naturals(line, row, "the entries of an alist file") for line, row in rows]
    if len(rows) < 4 or numbers[0] != list(map(len, numbers[2:4])):
        raise fault(first, "the sizes do not match the lists of degrees that should follow")
    n, m = numbers[0]
    indices = ((rows[i].line, x) for i in range(4, len(rows)) for x in numbers[i] if x)
    sides: list[dict[tuple[int, int], int]] = [{}, {}]
    for side, most in enumerate((m, n)):
        for own, degree in enumerate(numbers[2 + side]):
            for _ in range(degree):
                line, other = next(indices, (rows[-1].line, 0))
                place = (own, other - 1) if side else (other - 1, own)
                if not 0 < other <= most or place in sides[side]:
                    raise fault(line, "an index is missing, repeated or out of range")
                if side and place not in sides[0]:
                    raise fault(line, "this row's list disagrees with the columns' lists")
                sides[side][place] = 1
    if len(sides[0]) != len(sides[1]) or next(indices, None):
        raise fault(rows[-1].line, "the lists do not match their degrees")
    if len(numbers[1]) != 2 or any(max(numbers[2 + i]) > numbers[1][i] for i in (0, 1)):
        raise fault(rows[1].line, "the largest degrees do not match the lists of degrees")
    claims.subfields.append((first, (2, 1)))
    require_dense("reading the file", field := choose_field(given, claims), n, m)
    result = from_entries(field, (m, n), sides[0])
    if rows_first is None and n < m:
        rows_first = result.rank() == n  # with the columns first there would be no codeword
        if not rows_first:
            cause = (
                f"the alist is read as {n} columns and {m} checks, but may list its checks first"
            )
            claims.doubt(first, f"{cause}; say rows_first=True or rows_first=False")
    return result.transpose() if rows_first else result
