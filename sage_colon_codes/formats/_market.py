"""MatrixMarket, with the line on which QDistRnd states a finite field."""

import re
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import NamedTuple

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from .._common.inputs.fields import conway_root
from .._common.inputs.matrices import require_dense
from .._common.types import Field, Matrix, Scalar
from ._entries import doubt_minus_one, element, of_entries
from ._fields import choose_field, note_fields
from ._polynomials import stated_root
from ._text import (
    Claims,
    Line,
    Statement,
    entries,
    fault,
    line_of,
    naturals,
    quoted,
    several,
    whole_double,
)

_BANNER = re.compile(
    r" *%%MatrixMarket +matrix +(coordinate|array) +"
    r"(integer|unsigned-integer|real|pattern|complex) +"
    r"(general|symmetric|skew-symmetric|hermitian) *",
    re.IGNORECASE,
)
_INTEGER = re.compile(r"[+-]?[0-9]{1,4000}")
#: The factor between an entry and its mirror image, which is not stored; 0 if all are stored.
_MIRRORS = {"general": 0, "symmetric": 1, "skew-symmetric": -1}


class _Header(NamedTuple):
    """What the banner and the sizes say."""

    is_sparse: bool
    is_pattern: bool
    mirror: int
    height: int
    width: int
    stored: int  # entries that follow


class _Values(NamedTuple):
    """How the numbers in a file stand for elements of its field."""

    field: Field
    convert: Callable[[str], Scalar]
    can_be_added: bool  # as numbers, as they cannot if they are exponents or labels


class _Entry(NamedTuple):
    """One line of the body. In an array its place is not stated."""

    place: tuple[int, int] | None
    text: str
    value: Scalar


def begins(line: Line) -> bool:
    """Return whether a comment is the banner, perhaps a damaged one."""
    signs = r" *%+ ?MatrixMarket|%%\S* matrix (coordinate|array) "
    is_in_comment = not line.text and re.match(signs, line.comment, re.IGNORECASE)
    return bool(is_in_comment) or "%%MatrixMarket" in line.text


def _by_root(style: str, field: Field, root: Scalar, text: str) -> Scalar:
    """Read an exponent of the root, with -1 for 0; or the coefficients of its powers as digits."""
    value = ZZ(int(text)) if _INTEGER.fullmatch(text) else None
    if value is None or (value < -1 if style == "PowerInt" else value >= field.order()):
        raise ValueError(f"{quoted(text)} is no {style} of {field}")
    if style == "PowerInt":
        return field.zero() if value == -1 else root**value
    digits = [value] if value < 0 else value.digits(field.characteristic())
    return sum((digit * root**i for i, digit in enumerate(digits)), field.zero())


def _field_line(comments: list[Line], claims: Claims) -> tuple[int, dict[str, str]]:
    """
    Return QDistRnd's line and its records.

    Without one it is 0, and any comment may name a field.
    """
    line = 0
    records = {}
    for number, _, comment, _ in comments:
        if re.match(r" *%+ *Field:", comment):
            line = number
            records = dict(re.findall(r"(?<!\S)(\S{1,20}): *(\S+)", comment.lstrip("% ")))
            if note_fields(line, records.get("Field", ""), claims) != "§":
                raise fault(line, "the field must be written as GF(q) or GF(p^m)")
    for number, _, comment, _ in () if line else comments:
        note_fields(number, comment, claims)
    return line, records


def _values(comments: list[Line], given: Field, claims: Claims) -> _Values:
    """Choose the field, and the meaning of the numbers."""
    line, records = _field_line(comments, claims)
    field = choose_field(given, claims)
    named = [order for order in claims.fields + claims.mentions if order.degree > 1]
    if named and not line and field.degree() > 1:  # its numbers might be exponents, or labels
        raise fault(named[0].line, "state an extension field as in '% Field: GF(4)'")
    claims.modular = bool(line and field.characteristic())
    is_extension = claims.modular and field.degree() > 1
    style = records.get("Format", "PowerInt" if is_extension else "AdditiveInt")
    if style == "AdditiveInt":
        return _Values(field, partial(element, field, claims), can_be_added=True)
    if style not in ("PowerInt", "VectorInt") or not claims.modular:
        raise fault(line, f"the format {quoted(style)} is not AdditiveInt, PowerInt or VectorInt")
    if is_extension and "PrimitiveP(x)" in records:
        claims.moduli.append(Statement(line, records["PrimitiveP(x)"]))
    root = stated_root(field, claims) or conway_root(field)
    return _Values(field, partial(_by_root, style, field, root), can_be_added=False)


def _header(banner: Line, sizes: Line) -> _Header:
    """Read the banner, and the line with the sizes."""
    words = _BANNER.fullmatch(banner.comment)
    if words is None:
        raise fault(banner.number, "this MatrixMarket header names no kind of matrix that is known")
    layout, kind, symmetry = map(str.lower, words.groups())
    if kind == "complex" or symmetry == "hermitian":
        cause = "a complex MatrixMarket file holds the pairs of a quantum code, and no linear code"
        raise fault(banner.number, cause)
    is_sparse = layout == "coordinate"
    is_pattern = kind == "pattern"
    mirror = _MIRRORS[symmetry]
    cells = entries(sizes.number, sizes.text)
    if len(cells) != (3 if is_sparse else 2) or (is_pattern and not is_sparse):
        raise fault((sizes if cells else banner).number, "the MatrixMarket sizes are missing")
    height, width, *count = naturals(sizes.number, cells, "the sizes")
    in_array = height * (height + mirror) // 2 if mirror else height * width
    return _Header(is_sparse, is_pattern, mirror, height, width, count[0] if count else in_array)


def _entry(
    text: str, line: int, header: _Header, convert: Callable[[str], Scalar]
) -> _Entry | None:
    """Read one line of the body, which may be empty."""
    cells = text.split()
    if not "".join(cells).isdigit():
        cells = entries(line, line_of(line, text).text)
    if not cells:
        return None
    if len(cells) != (2 if header.is_sparse else 0) + (0 if header.is_pattern else 1):
        raise fault(line, f"{len(cells)} numbers are no entry of this MatrixMarket file")
    place = None
    if header.is_sparse:
        i, j = naturals(line, cells[:2], "indices")
        place = i - 1, j - 1
    number = "1" if header.is_pattern else cells[-1]
    try:
        return _Entry(place, number, convert(number))
    except ValueError as error:
        raise fault(line, str(error)) from None


def _summed(line: int, first: _Entry, second: _Entry, values: _Values) -> _Entry:
    """Add two entries at one place, as SciPy means them. The sum too must lie in the field."""
    numbers = [whole_double(entry.text) for entry in (first, second)]
    if not (values.can_be_added and all(map(_INTEGER.fullmatch, numbers))):
        raise fault(line, "the place is repeated")
    total = str(sum(map(int, numbers)))
    try:
        return _Entry(first.place, total, values.convert(total))
    except ValueError as error:
        raise fault(line, f"the place is repeated, and the sum {error}") from None


def _placed(body: Iterator[tuple[int, _Entry]], header: _Header, values: _Values) -> Matrix:
    """Return the matrix of entries that state their places, or fill a triangle by columns."""
    height = header.height
    width = header.width
    mirror = header.mirror
    triangle = ((i, j) for j in range(width) for i in range(j + (mirror < 0), height))
    placed: dict[tuple[int, int], _Entry] = {}
    for line, entry in body:
        i, j = place = entry.place or next(triangle)
        is_mirrored = mirror and i != j and (j, i) in placed
        if not (0 <= i < height and 0 <= j < width) or is_mirrored or (mirror < 0 and i == j):
            raise fault(line, "the place is repeated or out of range")
        placed[place] = _summed(line, placed[place], entry, values) if place in placed else entry
    found = {place: entry.value for place, entry in placed.items()}
    if mirror:
        found |= {(j, i): mirror * value for (i, j), value in found.items()}
    return of_entries(values.field, width, found)


def read(head: list[Line], at: int, texts: list[str], given: Field, claims: Claims) -> Matrix:
    """
    Read a file whose ``head`` has the banner at this place, and ends with the sizes.

    The ``texts`` after it are many and often the same, so each distinct one is read once.
    """
    sizes = head[-1]
    texts = texts[head[-1].number :]
    numbers = range(sizes.number + 1, sizes.number + 1 + len(texts))
    first_lines = dict(zip(reversed(texts), reversed(numbers), strict=True))
    later = [line_of(n, t) for t, n in first_lines.items() if "%" in t or "#" in t or "//" in t]
    if starts := sorted(line.number for line in [*head[at + 1 :], *later] if begins(line)):
        raise several([head[at].number, *starts])
    header = _header(head[at], sizes)
    values = _values(head + later, given, claims)
    require_dense("reading the file", values.field, max(header.height, 1), max(header.width, 1))
    convert = cache(lambda number: values.convert(whole_double(number)))
    known = {
        text: _entry(text, first_lines[text], header, convert) for text in dict.fromkeys(texts)
    }
    body = list(filter(None, map(known.__getitem__, texts)))
    if len(body) != header.stored or (header.mirror and header.height != header.width):
        raise fault(sizes.number, f"the sizes do not fit the {len(body)} entries that follow")
    for text, entry in known.items():
        if entry and entry.text.startswith("-") and whole_double(entry.text) == "-1":
            doubt_minus_one(first_lines[text], values.field, claims)
            break
    if header.is_sparse or header.mirror:
        numbered = zip(numbers, map(known.__getitem__, texts), strict=True)
        return _placed(((line, entry) for line, entry in numbered if entry), header, values)
    by_columns = [entry.value for entry in body]
    return matrix(values.field, header.width, header.height, by_columns).transpose()
