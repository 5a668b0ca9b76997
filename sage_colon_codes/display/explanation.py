"""A decoding, step by step."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import chain
from typing import Any, NamedTuple

from sage.misc.latex import latex
from sage.structure.sage_object import SageObject

from .._common.forms.linear import error_point
from .._common.printing import Sheet, counted
from .._common.types import Code, Polynomial, Vector

_MOST_ENTRIES = 24
_MOST_ROWS = 8
_MOST_TERMS = 40  # in one list of polynomials
_MOST_POLYNOMIALS = 13
_MOST_HEIGHTS = 4
_MOST_TIES = 3
_WIDTH = 62  # characters beside a label


class _Shown(NamedTuple):
    """One item, as text and as LaTeX."""

    text: str
    tex: str


def _plain(text: str) -> _Shown:
    """Return an item that is this text, and is set as text in LaTeX too."""
    return _Shown(text, rf"\text{{{text}}}")


def _joined(items: Sequence[_Shown], total: int, separator: str = ", ") -> _Shown:
    """List the first items of a longer list."""
    text = [item.text for item in items]
    tex = [item.tex for item in items]
    if len(items) < total:
        text = [*text, f"... ({total} in all)"]
        tex = [*tex, rf"\dots \text{{ ({total} in all)}}"]
    return _Shown(separator.join(text), separator.replace(", ", r",\, ").join(tex))


def _wrapped(item: _Shown, before: str, after: str, tex: str | None = None) -> _Shown:
    """Put texts around an item. In LaTeX, ``tex`` may stand for the first."""
    return _Shown(before + item.text + after, (before if tex is None else tex) + item.tex + after)


def _vector(entries: Vector, brackets: str = "()", separator: str = ", ") -> _Shown:
    """Show a short vector whole, and of a long one the start."""
    most = _MOST_ENTRIES if len(entries) <= _MOST_ENTRIES else _MOST_ENTRIES // 2
    shown = [_Shown(str(x), str(latex(x))) for x in list(entries)[:most]]
    return _wrapped(_joined(shown, len(entries), separator), brackets[0], brackets[1])


def _error(error: Vector) -> _Shown:
    """Show a long error by its non-zero entries, which a shortened vector would hide."""
    if len(error) <= _MOST_ENTRIES or not error:
        return _vector(error)
    support = error.support()
    entries = [_Shown(f"e[{j}] = {error[j]}", f"e[{j}] = {latex(error[j])}") for j in support]
    return _joined(entries[:_MOST_ROWS], len(support))


def _polynomials(polynomials: Sequence[Polynomial]) -> _Shown:
    """Show as many of the first as have few terms together."""
    shown: list[_Shown] = []
    terms = 0
    for f in polynomials:
        terms += max(1, f.number_of_terms())
        if terms > _MOST_TERMS or len(shown) == _MOST_POLYNOMIALS:
            break
        shown.append(_Shown(str(f), str(latex(f))))
    return _joined(shown, len(polynomials))


def _lines(line: str, length: Callable[[str], int] = len) -> list[str]:
    """Break a list between its items, and a long item after a sign, but not in a LaTeX group."""
    lines = [""]
    items = re.split(r"(?<=[,:] )", line)
    parts = (re.split(r"(?<=[+-] )", item) if length(item) > _WIDTH else [item] for item in items)
    for item in chain.from_iterable(parts):
        last = lines[-1]
        closed = last.count("{") + last.count(r"\left") == last.count("}") + last.count(r"\right")
        if last and closed and length(last + item) > _WIDTH:
            lines.append("")
        lines[-1] += item
    return [line.rstrip() for line in lines]


def _typeset_length(tex: str) -> int:
    """Guess how many signs a formula shows."""
    return len(re.sub(r"\\[a-z]+|[\\{}_^]", "", tex))


class Explanation(Sheet, SageObject):
    r"""
    The steps by which a word is decoded, shortened where the code is large.

    It prints as text, and is typeset in Jupyter and by ``latex``.
    :meth:`AugmentedCode.explain` makes one.

    EXAMPLES::

        sage: from sage_colon_codes import ColonCode
        sage: steps = ColonCode([[1, 1, 1]], field=QQ).augment([5, 5, 7]).explain()
        sage: print(latex(steps))
        \begin{array}{ll}...I_{2} : T = (x_{1} + 5 T)...\end{array}
    """

    def __init__(self, code: Code, algorithm: str | None = None) -> None:
        self._code = code
        self._algorithm = algorithm
        self._steps = list(self._walk())

    def __reduce__(self) -> tuple[Any, ...]:
        return Explanation, (self._code, self._algorithm)

    def _walk(self) -> Iterator[tuple[str, _Shown]]:
        """Yield each step with its label, in the order of Example 2.7 of [AT]."""
        code, algorithm = self._code, self._algorithm
        word = code.received_word()
        errors = code.errors(algorithm)
        t = errors[0].hamming_weight()
        yield "Word", _wrapped(_vector(word), "w = ", "")
        rows = code.original_code().generator_matrix().stack(word)
        if rows.nrows() <= _MOST_ROWS and rows.ncols() <= _MOST_ENTRIES:
            yield "Matrix G^w", _Shown(rows.str(), str(latex(rows)))
        else:
            yield "Matrix G^w", _plain(f"{rows.nrows()} x {rows.ncols()}, with w as its last row")
        yield "Linear forms", _polynomials(code.linear_forms())
        yield from self._heights(t)
        last = code.polynomial_ring().gens()[-1] ** t
        generators = _polynomials(code.colon_ideal(algorithm).gens())
        text = f"I_{t + 1} : {last} = ("
        tex = f"I_{{{t + 1}}} : {latex(last)} = ("
        yield "Colon ideal", _wrapped(generators, text, ")", tex)
        if len(errors) > 1:
            first = f"; the first {_MOST_TIES} follow" if len(errors) > _MOST_TIES else ""
            yield "Tie", _plain(f"{len(errors)} codewords are equally near{first}")
        for error in errors[:_MOST_TIES]:
            point = error_point(rows, error)
            yield "Point", _vector(point, "[]", " : ")
            yield "Error", _error(error)
            yield "Codeword", _vector(word - error)
            yield "Message", _vector(-point[:-1])

    def _heights(self, t: int) -> Iterator[tuple[str, _Shown]]:
        """Follow the heights to their first drop, at one more than the least of d and d_w."""
        heights: list[_Shown] = []
        for s in range(1, t + 2):
            height = self._code.product_ideal(s).height(self._algorithm)
            heights.append(
                _Shown(f"ht I_{s} = {height}", rf"\operatorname{{ht}} I_{{{s}}} = {height}")
            )
            if height <= self._code.original_code().dimension():
                break
        if len(heights) > _MOST_HEIGHTS:
            heights[1:-2] = [_Shown("...", r"\dots")]
        line = _joined(heights, len(heights))
        is_error_lightest = s == t + 1
        drop = f"d_w = {t}" if is_error_lightest else f"d = {s - 1}"
        yield "Heights", _Shown(f"{line.text}, so {drop}", rf"{line.tex}, \text{{ so }} {drop}")
        if not is_error_lightest:
            first = f"the first colon ideal with zeros is that for {counted(t, 'error')}"
            yield "Far word", _plain(first)

    def _repr_(self) -> str:
        """Return the steps of the decoding as aligned text."""
        width = max(len(label) for label, _ in self._steps) + 2
        rows = []
        for label, shown in self._steps:
            lines = shown.text.split("\n") if "\n" in shown.text else _lines(shown.text)
            rows.append(f"{label}:".ljust(width) + ("\n" + " " * width).join(lines))
        return "\n".join(rows)

    def _latex_(self) -> str:
        """Return the steps of the decoding as a LaTeX array."""
        rows = (
            rf"\text{{{label}}} & " + r" \\ & ".join(_lines(shown.tex, _typeset_length))
            for label, shown in self._steps
        )
        body = r" \\[2pt] ".join(rows).replace("G^w}", "}G^w", 1)
        return rf"\begin{{array}}{{ll}} {body} \end{{array}}"
