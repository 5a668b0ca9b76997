"""Tables of Betti numbers, as text and LaTeX."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from ._common.printing import Sheet


class _Table(Sheet, SageObject):
    """A header and rows of right-aligned cells, whose first column is a label."""

    def _cells(self) -> list[list[str]]:
        """Return the header, and then each row."""
        raise NotImplementedError

    def _repr_(self) -> str:
        """Return the table as text, in aligned columns."""
        cells = self._cells()
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        return "\n".join(" ".join(map(str.rjust, row, widths)).rstrip() for row in cells)

    def _latex_(self) -> str:
        """Return the table as a LaTeX array."""

        def typeset(cell: str) -> str:
            """Give an index its braces, and set a word as text."""
            cell = cell.strip(" :")
            if cell.startswith("b_"):
                return f"b_{{{cell[2:]}}}"
            return rf"\text{{{cell}}}" if len(cell) > 1 and cell.isalpha() else cell

        head, *body = (" & ".join(map(typeset, row)) for row in self._cells())
        layout = "r|" + "r" * head.count("&")
        rows = rf"{head} \\ \hline " + r" \\ ".join(body)
        return rf"\begin{{array}}{{{layout}}} {rows} \end{{array}}"

    def __eq__(self, other: object) -> bool:
        return type(self) is type(other) and repr(self) == repr(other)

    def __hash__(self) -> int:
        return hash(repr(self))


class BettiTable(_Table):
    r"""
    The graded Betti numbers of `R/I`, laid out as in Macaulay2.

    Column `i` and row `j` hold `\beta_{i, i+j}`, which is ``table[i, i + j]``.
    :meth:`~PrimePowerIntersection.betti_table` makes one.

    EXAMPLES::

        sage: from sage_colon_codes import BettiTable
        sage: table = BettiTable({(0, 0): 1, (1, 2): 3, (2, 3): 2}); table
               0 1 2
        total: 1 3 2
            0: 1 . .
            1: . 3 2
        sage: table[1, 2], table[1, 3]
        (3, 0)
    """

    def __init__(self, numbers: Mapping[tuple[int, int], int]) -> None:
        self._numbers = {place: Integer(b) for place, b in sorted(numbers.items()) if b}

    def __reduce__(self) -> tuple[Any, ...]:
        return BettiTable, (self._numbers,)

    def __getitem__(self, place: tuple[int, int]) -> Integer:
        step, degree = place
        return self._numbers.get((step, degree), Integer(0))

    def dict(self) -> Mapping[tuple[int, int], Integer]:
        r"""
        Return the non-zero `\beta_{i, j}` by homological step `i` and degree `j`.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: C = ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ)
            sage: C.product_ideal(2).betti_table().dict()
            {(0, 0): 1, (1, 2): 3, (2, 3): 2}
        """
        return {**self._numbers}

    def _cells(self) -> list[list[str]]:
        """Return the header, the totals, and then each row of Betti numbers."""
        steps = range(max((i for i, _ in self._numbers), default=-1) + 1)
        rows = range(max((j - i for i, j in self._numbers), default=-1) + 1)
        totals = [sum(self[i, i + j] for j in rows) for i in steps]
        return [
            ["", *map(str, steps)],
            ["total:", *map(str, totals)],
            *([f"{j}:", *(str(self[i, i + j] or ".") for i in steps)] for j in rows),
        ]


class ProductIdealTable(_Table):
    r"""
    The height, degree and Betti numbers of every non-zero `I_s` of a code.

    :meth:`ColonCode.product_ideal_table` makes one.

    EXAMPLES::

        sage: from sage_colon_codes import ColonCode
        sage: ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ).product_ideal_table()
        s height degree b_0 b_1
        1      2      1   2   1
        2      2      3   3   2
        3      1      3   1   .
    """

    def __init__(self, rows: Iterable[tuple[int, int, int, Sequence[int]]]) -> None:
        self._rows = tuple((s, height, degree, tuple(betti)) for s, height, degree, betti in rows)

    def __reduce__(self) -> tuple[Any, ...]:
        return ProductIdealTable, (self._rows,)

    def rows(self) -> list[tuple[int, int, int, list[int]]]:
        r"""
        Return the rows as tuples ``(s, height, degree, betti_numbers)``.

        EXAMPLES::

            sage: from sage_colon_codes import ColonCode
            sage: ColonCode([[1, 0, 1], [0, 1, 1]], field=QQ).product_ideal_table().rows()
            [(1, 2, 1, [2, 1]), (2, 2, 3, [3, 2]), (3, 1, 3, [1])]
        """
        return [(s, height, degree, list(betti)) for s, height, degree, betti in self._rows]

    def _cells(self) -> list[list[str]]:
        """Return the header, and then the row of each ideal."""
        width = max(len(row[3]) for row in self._rows)
        cells = [["s", "height", "degree", *(f"b_{i}" for i in range(width))]]
        for s, height, degree, betti in self._rows:
            cells.append([*map(str, (s, height, degree, *betti)), *["."] * (width - len(betti))])
        return cells
