"""Turning what users pass into exact Sage objects, or saying why that cannot be done."""

from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from copy import copy
from functools import lru_cache
from math import inf, prod
from numbers import Integral, Real
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.constructor import matrix
from sage.modules.free_module import FreeModule_generic, VectorSpace
from sage.modules.free_module_element import vector
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial import polynomial_element
from sage.rings.rational_field import QQ
from sage.structure import element
from sage.structure.element import Element, get_coercion_model

from .fields import as_element, exact_field, from_gap, is_gap, whole
from .limits import require
from .types import Array, Field, Given, Matrix, Vector

_ambient_space = lru_cache(32)(VectorSpace)
_known_element = lru_cache(2**12)(as_element)


def route(algorithm: str | None, *others: str, singular: bool = True) -> str:
    """Return the algorithm to run; ``others`` are the values that Sage's own method takes."""
    known = ("flats", *["singular"] * singular, *others)
    if algorithm is not None and algorithm not in known:
        choices = ", ".join(map(repr, known))
        raise ValueError(f"unknown algorithm {algorithm!r}; use None or one of {choices}")
    return algorithm or "flats"


def check_proof(proof: bool, max_errors: int | None, algorithm: str | None) -> None:
    if not proof and max_errors is None:
        raise ValueError("proof=False needs max_errors, to say which codewords will do")
    if not proof and route(algorithm) != "flats":
        raise ValueError('proof=False needs algorithm="flats"; Singular always finds the nearest')


def check_executor(executor: Executor | None) -> Executor | None:
    if executor is not None and not isinstance(executor, Executor):
        raise TypeError(f"executor must be a concurrent.futures.Executor, not {executor!r}")
    return executor


def natural(value: Given, name: str, least: int = 0, most: int | None = None) -> int:
    rational = isinstance(value, Element) and value.parent() is QQ and value in ZZ
    if isinstance(value, bool) or not (isinstance(value, Integral) or rational):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if most is not None and not least <= value <= most:
        raise ValueError(f"{name} must be between {least} and {most}, not {value}")
    if value < least:
        raise ValueError(
            f"{name} must be {f'at least {least}' if least else 'non-negative'}, not {value}"
        )
    return int(value)


def non_negative(value: Given, name: str) -> float:
    if not isinstance(value, Real) or not value >= 0:  # type: ignore[operator]
        raise ValueError(f"{name} must be a non-negative number or None, not {value!r}")
    return float(value) if value < 10**300 else inf


def _plain(items: Given) -> Given:
    """Return a sparse matrix, a data frame or ``np.matrix`` as an array."""
    if hasattr(items, "toarray"):
        require("the dense matrix", "max_entries", prod(items.shape))
        items = items.toarray()
    foreign = hasattr(items, "__array__") and not isinstance(items, Element)
    return np.asarray(items) if foreign else items


def _as_list(items: Given, name: str, field: Field) -> list[Any]:
    items = _plain(items)
    if (
        isinstance(items, bytes | bytearray)
        and field
        and field.is_finite()
        and field.order() == 256
    ):
        return [field(ZZ(byte).digits(2)) for byte in items]
    if isinstance(items, str):
        if not (items.isascii() and items.isdigit() and field and 0 < field.characteristic() < 10):
            raise TypeError(
                f"{name} must be a vector or a list, or a string of digits for a characteristic "
                f"below 10, not {items[:40]!r}"
            )
        if int(max(items)) >= field.characteristic():
            raise ValueError(f"the digit {max(items)} is out of range for {field}")
        return list(map(int, items))
    if isinstance(items, np.ndarray):
        items = items.ravel() if items.ndim == 2 and 1 in items.shape else items
        items = items.tolist() if items.dtype.kind in "biu" or items.dtype == float else items
    if is_gap(items) and items.IsList():
        return [from_gap(items[j], field) for j in range(int(items.Length()))]
    if isinstance(items, bytes | dict | set) or not isinstance(items, Iterable | element.Vector):
        raise TypeError(f"{name} must be a vector or a list, not {items!r}")
    return list(items)


def _field_of(entries: Sequence[Any]) -> Field:
    parents = {x.parent() for x in entries if isinstance(x, Element)} - {ZZ}
    if not parents:
        raise ValueError("the entries name no field; give one, as in field=GF(2) or field=QQ")
    return get_coercion_model().common_parent(*parents)


def require_dense(task: str, field: Field, height: int, width: int) -> None:
    """Refuse a matrix that is too large. A binary one takes a bit for each entry."""
    require(task, "max_entries", height * width // (16 if field is GF(2) else 1))


def few_entries(rows: Given) -> dict[tuple[int, int], Given] | None:
    """Return the non-zero entries of a matrix of SciPy, or of an array that has few."""
    if len(getattr(rows, "shape", ())) != 2 or 0 in rows.shape:
        return None
    if hasattr(rows, "tocoo"):
        (rows := rows.tocoo(copy=True)).sum_duplicates()
        places: tuple[Array, ...] = rows.row, rows.col
        values = rows.data
    elif (
        type(rows) is np.ndarray
        and rows.dtype.kind in "biuf"
        and 8 * np.count_nonzero(rows) < rows.size
    ):
        values = rows[places := rows.nonzero()]
    else:
        return None
    pairs = zip(*(side.tolist() for side in places), strict=True)
    return dict(zip(pairs, values if values.dtype.kind == "f" else values.tolist(), strict=True))


def from_entries(
    field: Field, shape: tuple[int, int], entries: dict[tuple[int, int], Given]
) -> Matrix:
    """Return the dense immutable matrix that has these entries, and 0 elsewhere."""
    result = matrix(field, *shape)
    for place, x in entries.items():
        result[place] = _known_element(x, field) if type(x) is int else as_element(x, field)
    return frozen(result)


def as_matrix(rows: Given, field: Field) -> Matrix:
    """Return a dense immutable copy of a matrix, a basis or a list of rows, over a field."""
    if isinstance(rows, AbstractLinearCode):
        rows = rows.generator_matrix()
    elif isinstance(rows, FreeModule_generic):
        rows = rows.basis_matrix()
    if isinstance(rows, element.Matrix):
        field = exact_field(rows.base_ring() if field is None else field)
        if rows.base_ring() is field and rows.is_dense():
            (rows := copy(rows)).subdivide()
            return frozen(rows)
        return from_entries(field, rows.dimensions(), rows.dict())
    if field is not None and (entries := few_entries(rows)) is not None:
        require_dense("the dense matrix", exact_field(field), *rows.shape)
        return from_entries(exact_field(field), rows.shape, entries)
    if is_gap(rows) and rows.IsList():
        rows = [rows[i] for i in range(int(rows.Length()))]
    elif isinstance(rows := _plain(rows), str) or not isinstance(rows, Sequence | np.ndarray):
        raise TypeError(
            f"expected a matrix, a linear code or a list of rows, not {type(rows).__name__}; see "
            "ColonCode.from_linear_forms, from_arrangement, from_matroid and from_graph"
        )
    field = None if field is None else exact_field(field)
    rows = [_as_list(row, "a row", field) for row in rows]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(f"row {i} has length {len(row)}, but row 0 has length {len(rows[0])}")
    listed = [x for row in rows for x in row]
    if not listed:
        raise ValueError("an empty matrix gives the zero code, which has no linear forms")
    field = exact_field(_field_of(listed)) if field is None else field
    # Large matrices repeat a few numbers, or a few objects.
    keys = [-x if type(x) is float and 0 <= x < 2**53 else id(x) for x in listed]
    known = {key: as_element(x, field) for key, x in dict(zip(keys, listed, strict=True)).items()}
    return frozen(matrix(field, len(rows), len(rows[0]), [known[key] for key in keys]))


def as_subcode(given: Given, generator: Matrix) -> Matrix:
    """Return a basis of a proper subcode of the code that has this generator matrix."""
    field, (k, n) = generator.base_ring(), generator.dimensions()
    empty = (isinstance(given, Sequence) and not given) or (
        isinstance(given, AbstractLinearCode) and not given.dimension() and given.length() == n
    )
    rows = matrix(field, 0, n) if empty else as_matrix(given, field)
    if rows.ncols() != n:
        raise ValueError(f"relative_to has length {rows.ncols()}, but the code has length {n}")
    echelon = rows.echelon_form()
    basis = echelon.submatrix(0, 0, len(echelon.pivots()))
    if generator.stack(basis).rank() > k:
        raise ValueError("relative_to is no subcode: it has a word outside the code")
    if basis.nrows() == k:
        raise ValueError("relative_to is the whole code, and must be a proper subcode")
    return basis


def as_word(word: Given, field: Field, n: int, name: str = "word") -> Vector:
    """Return a word as a dense vector of ``field^n``. It may be the caller's own object."""
    if isinstance(word, element.Vector) and word.base_ring() is QQ and field.characteristic():
        raise TypeError(f"the {name} lies over {QQ}, which has no natural map to {field}")
    space = _ambient_space(field, n)
    if isinstance(word, element.Vector) and word.parent() is space:
        return word
    if isinstance(word, polynomial_element.Polynomial):
        if word.degree() >= n:
            raise ValueError(f"the {name} has degree {word.degree()}, and must have one below {n}")
        return as_word(vector(word.base_ring(), word.padded_list(n)), field, n, name)
    entries = _as_list(word, f"the {name}", field)
    if len(entries) != n:
        size = "length" if name == "word" else "dimension"
        raise ValueError(f"the {name} has length {len(entries)}, but the code has {size} {n}")
    return space([as_element(x, field) for x in entries])


def as_positions(erasures: Given, n: int) -> frozenset[int]:
    """
    Return erased positions, given as such or as a mask of ``n`` flags.

    Integers 0 and 1 are flags unless they can be distinct positions, as only for ``n <= 2``.
    """
    if isinstance(erasures, element.Vector) and erasures.base_ring() is GF(2):
        if len(erasures) != n:
            raise ValueError(f"the erasure vector has length {len(erasures)}, not {n}")
        return frozenset(erasures.support())
    if isinstance(erasures, str) and len(erasures) == n and not erasures.strip("01"):
        return frozenset(j for j in range(n) if erasures[j] == "1")
    if isinstance(erasures, str) or not isinstance(erasures, Iterable | element.Vector):
        raise TypeError(f"erasures must be a list of positions or of flags, not {erasures!r}")
    given = _as_list(erasures, "erasures", None) if hasattr(erasures, "shape") else list(erasures)
    if len(given) == n and all(x in (0, 1) for x in given):
        integers = all(isinstance(x, Integral) and not isinstance(x, bool) for x in given)
        if not (integers and len(set(given)) == n and max(given) < n):
            return frozenset(j for j in range(n) if given[j])
    return frozenset(
        natural(whole(j) if isinstance(j, float) else j, "an erased position", 0, n - 1)
        for j in given
    )


def frozen(value: Vector | Matrix) -> Vector | Matrix:
    """Make a vector or matrix that is not the caller's immutable."""
    value.set_immutable()
    return value
