"""Turning the matrices and words that users pass into exact Sage objects, or saying why not."""

import os
from collections.abc import Iterable, Sequence
from copy import copy
from functools import lru_cache
from math import prod
from numbers import Integral
from typing import Any

import numpy as np
from sage.coding.linear_code import AbstractLinearCode
from sage.matrix.constructor import matrix
from sage.modules.free_module import FreeModule_generic, VectorSpace
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial import polynomial_element
from sage.rings.rational_field import QQ
from sage.structure import element
from sage.structure.element import Element, get_coercion_model

from .. import costs
from ..counting import COUNTLESS
from ..elimination import eliminated
from ..runtime.refusals import beyond_any_limit, require, rounded
from ..types import Array, Field, Given, Matrix, Scalar, Vector
from .arguments import natural
from .fields import (
    as_element,
    exact_field,
    from_gap,
    has_digits,
    is_binary,
    is_gap,
    is_of_bytes,
    whole,
)

_ambient_space = lru_cache(32)(VectorSpace)
_known_element = lru_cache(2**12)(as_element)
_BINARY_ENTRIES = 16  # that count as one in ``max_entries``
_BYTES_PER_ENTRY = 32  # of a matrix that plain Sage would build too, which count as one there
_QUOTED = 40  # characters of a string that a message repeats


def _plain(items: Given) -> Given:
    """Return a sparse matrix, a data frame or ``np.matrix`` as an array."""
    if hasattr(items, "toarray"):
        require("the dense matrix", "max_entries", prod(items.shape))
        shape = items.shape
        entries = few_entries(items.reshape(-1, shape[-1])) or {}
        dense = np.zeros((prod(shape[:-1]), shape[-1]), object)
        for place, x in entries.items():
            dense[place] = x
        return dense.reshape(shape)
    is_foreign = hasattr(items, "__array__") and not isinstance(items, Element)
    return np.asarray(items) if is_foreign else items


def _digits(text: str, name: str, field: Field) -> list[int]:
    """Return the entries of a word that is written as a string of digits."""
    if not (text.isascii() and text.isdigit() and field and has_digits(field)):
        raise TypeError(
            f"{name} must be a vector or a list, or a string of digits for a characteristic "
            f"below 10, not {text[:_QUOTED]!r}"
        )
    if int(max(text)) >= field.characteristic():
        raise ValueError(f"the digit {max(text)} is out of range for {field}")
    return list(map(int, text))


def as_list(items: Given, name: str, field: Field) -> list[Any]:
    """Return the entries of a word or a row, not yet in the field, which may be ``None``."""
    items = _plain(items)
    if isinstance(items, bytes | bytearray) and field and is_of_bytes(field):
        return [field(ZZ(byte).digits(2)) for byte in items]
    if isinstance(items, str):
        return _digits(items, name, field)
    if isinstance(items, np.ndarray):
        if items.ndim == 2 and 1 in items.shape:
            items = items.ravel()
        if items.dtype.kind in "biu" or items.dtype == float:  # a shorter float keeps its type
            items = items.tolist()
    if is_gap(items) and items.IsList():
        return [from_gap(items[j], field) for j in range(int(items.Length()))]
    if isinstance(items, bytes | dict | set) or not isinstance(items, Iterable | element.Vector):
        raise TypeError(f"{name} must be a vector or a list, not {items!r}")
    return list(items)


def _field_of(entries: Sequence[Any]) -> Field:
    """Return the least ring that holds all entries. Integers alone name none."""
    parents = {x.parent() for x in entries if isinstance(x, Element)} - {ZZ}
    if not parents:
        raise ValueError("the entries name no field; give one, as in field=GF(2) or field=QQ")
    return get_coercion_model().common_parent(*parents)


def require_dense(task: str, field: Field, height: int, width: int) -> None:
    """Refuse a matrix that is too large. A binary entry is one bit, but a row or column is more."""
    entries = height * width
    if is_binary(field):
        entries = max(entries // _BINARY_ENTRIES, height, width)
    require(task, "max_entries", entries)


def require_memory(task: str, field: Field, height: int, width: int) -> None:
    """
    Refuse a dense matrix of Sage whose bytes pass the limit, or the memory of this machine.

    Sage's libraries end the process when they cannot allocate a matrix.
    """
    order = int(field.order()) if field.is_finite() else None
    each = costs.fields.bytes_per_entry(order, int(field.characteristic()))
    size = int(min(int(height) * int(width), COUNTLESS) * each)
    entries = size // _BYTES_PER_ENTRY
    task = f"{task}, of {height} by {width} entries in {rounded(size // 2**20)} MB,"
    if size > os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES"):
        raise beyond_any_limit(task, "max_entries", entries)
    require(task, "max_entries", entries)


def _is_mostly_zero(rows: Given) -> bool:
    """
    Return whether this is an array of numbers that is quicker to read by its non-zero entries.
    """
    if type(rows) is not np.ndarray or rows.dtype.kind not in "biuf":
        return False
    return bool(np.count_nonzero(rows) < costs.fields.MOSTLY_ZERO * rows.size)


def _by_place(places: tuple[Array, ...], values: Array) -> dict[tuple[int, int], Given]:
    """
    Return a dictionary from places to values. Values at one place are added as Python's integers.
    """
    pairs = list(zip(*(side.tolist() for side in places), strict=True))
    numbers = values if values.dtype.kind == "f" else values.tolist()  # a float keeps its precision
    entries = dict(zip(pairs, numbers, strict=True))
    if len(entries) < len(pairs):
        entries = dict.fromkeys(pairs, 0)
        for place, x in zip(pairs, numbers, strict=True):
            entries[place] = entries[place] | x if type(x) is bool else entries[place] + whole(x)
    return entries


def few_entries(rows: Given) -> dict[tuple[int, int], Given] | None:
    """Return the non-zero entries of a matrix of SciPy, or of an array that has few."""
    if len(getattr(rows, "shape", ())) != 2 or not rows.shape[1]:
        return None
    if hasattr(rows, "tocoo"):
        listed = rows.tocoo()
        return _by_place((listed.row, listed.col), listed.data)
    if _is_mostly_zero(rows):
        places = rows.nonzero()
        return _by_place(places, rows[places])
    return None


def from_entries(
    field: Field, shape: tuple[int, int], entries: dict[tuple[int, int], Given]
) -> Matrix:
    """Return the dense immutable matrix that has these entries, and 0 elsewhere."""
    require_memory("the dense matrix", field, *shape)
    result = matrix(field, *shape)
    for place, x in entries.items():
        result[place] = _known_element(x, field) if type(x) is int else as_element(x, field)
    return frozen(result)


def _elements(entries: list[Given], field: Field) -> list[Scalar]:
    """Convert each distinct entry once: large matrices repeat a few floats, or a few objects."""
    keys = [-x if type(x) is float and x >= 0 else id(x) for x in entries]  # no id is negative
    distinct = dict(zip(keys, entries, strict=True))
    known = {key: as_element(x, field) for key, x in distinct.items()}
    return [known[key] for key in keys]


def _of_rows(rows: Given, field: Field) -> Matrix:
    """Return the matrix of a list of rows, over ``field`` or the one that the entries name."""
    field = None if field is None else exact_field(field)
    rows = [as_list(row, "a row", field) for row in rows]
    for i, row in enumerate(rows):
        if len(row) != len(rows[0]):
            raise ValueError(f"row {i} has length {len(row)}, but row 0 has length {len(rows[0])}")
    entries = [x for row in rows for x in row]
    if not entries:
        raise ValueError("an empty matrix gives the zero code, which has no linear forms")
    field = exact_field(_field_of(entries)) if field is None else field
    return frozen(matrix(field, len(rows), len(rows[0]), _elements(entries, field)))


def as_matrix(rows: Given, field: Field) -> Matrix:
    """Return a dense immutable copy of a matrix, a basis or a list of rows, over a field."""
    if isinstance(rows, AbstractLinearCode):
        rows = rows.generator_matrix()
    elif isinstance(rows, FreeModule_generic):
        rows = rows.basis_matrix()
    if isinstance(rows, element.Matrix):
        field = exact_field(rows.base_ring() if field is None else field)
        if rows.base_ring() is not field or not rows.is_dense():
            return from_entries(field, rows.dimensions(), rows.dict())
        rows = copy(rows)
        rows.subdivide()  # which takes its dividing lines away
        return frozen(rows)
    if field is not None and (entries := few_entries(rows)) is not None:
        require_dense("the dense matrix", exact_field(field), *rows.shape)
        return from_entries(exact_field(field), rows.shape, entries)
    if is_gap(rows) and rows.IsList():
        return _of_rows([rows[i] for i in range(int(rows.Length()))], field)
    rows = _plain(rows)
    if isinstance(rows, str) or not isinstance(rows, Sequence | np.ndarray):
        raise TypeError(
            f"expected a matrix, a linear code or a list of rows, not {type(rows).__name__}; see "
            "ColonCode.from_linear_forms, from_evaluation, from_arrangement, from_matroid and "
            "from_graph"
        )
    return _of_rows(rows, field)


def as_subcode(given: Given, generator: Matrix) -> Matrix:
    """Return a basis of a proper subcode of the code that has this generator matrix."""
    field = generator.base_ring()
    k, n = generator.dimensions()
    if isinstance(given, AbstractLinearCode):
        empty = not given.dimension() and given.length() == n
    else:
        empty = isinstance(given, Sequence) and not given
    rows = matrix(field, 0, n) if empty else as_matrix(given, field)
    if rows.ncols() != n:
        raise ValueError(f"relative_to has length {rows.ncols()}, but the code has length {n}")
    echelon = eliminated(rows)
    basis = echelon.matrix_from_rows(range(len(echelon.pivots())))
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
    entries = as_list(word, f"the {name}", field)
    if len(entries) != n:
        size = "length" if name == "word" else "dimension"
        raise ValueError(f"the {name} has length {len(entries)}, but the code has {size} {n}")
    return space([as_element(x, field) for x in entries])


def as_positions(erasures: Given, n: int) -> frozenset[int]:
    """
    Return erased positions, given as such or as a mask of ``n`` flags.

    Integers 0 and 1 are flags unless they can be distinct positions, as only for ``n <= 2``.
    """
    if isinstance(erasures, element.Vector) and is_binary(erasures.base_ring()):
        if len(erasures) != n:
            raise ValueError(f"the erasure vector has length {len(erasures)}, not {n}")
        return frozenset(erasures.support())
    if isinstance(erasures, str) and len(erasures) == n and not erasures.strip("01"):
        return frozenset(j for j in range(n) if erasures[j] == "1")
    if isinstance(erasures, str) or not isinstance(erasures, Iterable | element.Vector):
        raise TypeError(f"erasures must be a list of positions or of flags, not {erasures!r}")
    given = as_list(erasures, "erasures", None) if hasattr(erasures, "shape") else list(erasures)
    if len(given) == n and all(x in (0, 1) for x in given):
        are_integers = all(isinstance(x, Integral) and not isinstance(x, bool) for x in given)
        can_be_positions = are_integers and len(set(given)) == n and max(given) < n
        if not can_be_positions:
            return frozenset(j for j in range(n) if given[j])
    return frozenset(
        natural(whole(j) if isinstance(j, float) else j, "an erased position", 0, n - 1)
        for j in given
    )


def frozen(value: Vector | Matrix) -> Vector | Matrix:
    """
    Make a vector or matrix immutable, and return it. It must not be an object that the user has
    passed.
    """
    value.set_immutable()
    return value
