"""MatrixMarket, with the line on which QDistRnd states a finite field."""

import re
from collections.abc import Callable
from functools import cache, partial
from typing import Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from .._support.fields import conway_root
from .._support.inputs import require_dense
from .._support.types import Field, Matrix, Polynomial, Scalar
from ._fields import choose_field, element, note_fields, of_entries, terms
from ._text import Claims, Line, entries, fault, line_of, naturals, several, whole_double

_BANNER = re.compile(
    r" *%%MatrixMarket +matrix +(coordinate|array) +"
    r"(integer|unsigned-integer|real|pattern|complex) +"
    r"(general|symmetric|skew-symmetric|hermitian) *",
    re.IGNORECASE,
)


def begins(line: Line) -> bool:
    signs = r" *%+ ?MatrixMarket|%%\S* matrix (coordinate|array) "
    return not line.text and bool(re.match(signs, line.comment, re.IGNORECASE))


def _root(line: int, text: str | None, field: Field) -> Scalar:
    """Return a root of the stated polynomial. Without one it is Conway's."""
    if text is None:
        return conway_root(field)
    ring, degree = field.prime_subfield()["x"], field.degree()
    polynomial: Polynomial
    try:
        found = list(terms(text))
        sound = all(name in (None, "x") and exponent <= degree for _, name, exponent in found)
        polynomial = sound and sum(
            ring(c) * (ring.gen() ** e if name else 1) for c, name, e in found
        )
    except (ValueError, ArithmeticError):
        polynomial = None
    if not polynomial or polynomial.degree() != degree or not polynomial.is_irreducible():
        raise fault(line, f"{text[:40]!r} is no irreducible polynomial in x of degree {degree}")
    known = (z for z in (field.gen(), conway_root(field)) if not polynomial(z))
    return next(known, None) or min(
        polynomial.roots(field, False), key=lambda z: z.polynomial().list()
    )


def _converter(lines: list[Line], given: Field) -> tuple[Field, Callable[[str], Scalar]]:
    """Return the field, and what turns a value into one of its elements."""
    claims, records, line = Claims(), dict[str, str](), 0
    for number, _, comment in lines:
        if re.match(r" *%+ *Field:", comment):
            records, line = (
                dict(re.findall(r"(?<!\S)(\S{1,20}): *(\S+)", comment.lstrip("% "))),
                number,
            )
            if note_fields(line, records.get("Field", ""), claims) != "§":
                raise fault(line, "the field must be written as GF(q) or GF(p^m)")
    for number, _, comment in () if line else lines:
        note_fields(number, comment, claims)
        if any(degree > 1 for _, (_, degree) in claims.fields[-1:]):
            raise fault(number, "state an extension field as in '% Field: GF(4)'")
    field, claims.modular = choose_field(given, claims), bool(line and claims.fields[0][1][0])
    extension = claims.modular and field.degree() > 1
    style = records.get("Format", "PowerInt" if extension else "AdditiveInt")
    if style not in ("AdditiveInt", "PowerInt", "VectorInt") or (
        style != "AdditiveInt" and not claims.modular
    ):
        raise fault(line, f"the format {style[:20]!r} is not AdditiveInt, PowerInt or VectorInt")
    if style == "AdditiveInt":
        return field, partial(element, field, claims)
    root = _root(line, records.get("PrimitiveP(x)") if extension else None, field)

    def convert(text: str) -> Scalar:
        value = ZZ(int(text)) if re.fullmatch(r"[+-]?[0-9]{1,4000}", text) else None
        if value is None or (value < -1 if style == "PowerInt" else value >= field.order()):
            raise ValueError(f"{text[:20]!r} is no {style} of {field}")
        if style == "PowerInt":
            return field.zero() if value == -1 else root**value
        digits = [value] if value < 0 else value.digits(field.characteristic())
        return sum((digit * root**i for i, digit in enumerate(digits)), field.zero())

    return field, convert


def read(head: list[Line], at: int, texts: list[str], given: Field) -> Matrix:
    """The ``head`` ends with the sizes. The ``texts`` after it are many, and often the same."""
    first, banner, line = head[at].number, _BANNER.fullmatch(head[at].comment), head[-1].number
    texts = texts[line:]
    numbers = dict(zip(reversed(texts), range(line + len(texts), line, -1), strict=True))
    lines = head + [line_of(n, t) for t, n in numbers.items() if "%" in t or "#" in t or "//" in t]
    if starts := sorted(other.number for other in lines[at + 1 :] if begins(other)):
        raise several([first, *starts])
    if banner is None:
        raise fault(first, "this MatrixMarket header names no kind of matrix that is known")
    layout, kind, symmetry = map(str.lower, banner.groups())
    if kind == "complex" or symmetry == "hermitian":
        cause = "a complex MatrixMarket file holds the pairs of a quantum code, and no linear code"
        raise fault(first, cause)
    field, scalar = _converter(lines, given)
    convert, sizes = cache(lambda x: scalar(whole_double(x))), entries(line, head[-1].text)
    sparse, sign = layout == "coordinate", {"general": 0, "symmetric": 1}.get(symmetry, -1)
    if len(sizes) != 2 + sparse or (kind, sparse) == ("pattern", False):
        raise fault(line if sizes else first, "the MatrixMarket sizes are missing")
    height, width, *count = naturals(line, sizes, "the sizes")

    def parsed(text: str, line: int) -> tuple[Any, ...]:
        if not "".join(row := text.split()).isdigit():
            row = entries(line, line_of(line, text).text)
        if row and len(row) != 2 * sparse + (kind != "pattern"):
            raise fault(line, f"{len(row)} numbers are no entry of this MatrixMarket file")
        place = naturals(line, row[:2], "indices") if sparse else ()
        try:
            return (*place, field.one() if kind == "pattern" else convert(row[-1])) if row else ()
        except ValueError as error:
            raise fault(line, str(error)) from None

    known = {text: parsed(text, numbers[text]) for text in dict.fromkeys(texts)}
    rows = list(filter(None, map(known.__getitem__, texts)))
    stored = height * (height + sign) // 2 if sign else height * width
    if len(rows) != (count[0] if sparse else stored) or (sign and height != width):
        raise fault(line, f"the sizes do not fit the {len(rows)} entries that follow")
    require_dense("reading the file", field, max(height, 1), max(width, 1))
    if not sparse and not sign:
        return matrix(field, width, height, [row[0] for row in rows]).transpose()
    places = ((i, j) for j in range(width) for i in range(j + (sign < 0), height))
    values = dict[tuple[int, int], Scalar]()
    for number, row in enumerate(map(known.__getitem__, texts), line + 1):
        if row:
            i, j = (row[0] - 1, row[1] - 1) if sparse else next(places)
            if (
                not (0 <= i < height and 0 <= j < width)
                or (i, j) in values
                or (sign < 0 and i == j)
            ):
                raise fault(number, "the place is repeated or out of range")
            values[i, j] = row[-1]
            if sign:
                values[j, i] = sign * row[-1]
    return of_entries(field, width, values)
