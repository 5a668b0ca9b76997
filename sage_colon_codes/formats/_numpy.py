"""NumPy's ``.npy`` and ``.npz``, and SciPy's sparse ``.npz``. No pickle is ever opened."""

import zipfile
import zlib
from io import BytesIO
from math import prod
from tokenize import TokenError

import numpy as np
from sage.matrix.constructor import matrix

from .._common.inputs.fields import whole
from .._common.inputs.matrices import few_entries, require_dense
from .._common.runtime.refusals import require
from .._common.types import Array, Field, Given, Matrix, Scalar
from .._common.versions import object_array
from ._entries import doubt_minus_one, element, of_entries
from ._fields import choose_field
from ._text import Claims, listed

_NPY, _ZIP = b"\x93NUMPY", b"PK\x03\x04"
_DAMAGE = EOFError, KeyError, NotImplementedError, OSError, SyntaxError, TypeError
#: The arrays that every sparse file has, and those that it may have.
_SPARSE = {"format", "shape", "data"}
_SPARSE_INDICES = {"indices", "indptr", "offsets", "row", "col", "coords", "_is_array"}


def begins(data: bytes) -> bool:
    """Return whether the first bytes are those of an array or of an archive."""
    return data.startswith((_NPY, _ZIP))


def _array(data: bytes) -> Array:
    """Return the array that is all of the data. Its size is checked before NumPy allocates it."""
    file = BytesIO(data)
    layout = np.lib.format
    is_old = layout.read_magic(file) == (1, 0)
    read_header = layout.read_array_header_1_0 if is_old else layout.read_array_header_2_0
    shape, _, kind = read_header(file)
    if kind.hasobject:
        raise ValueError("the array holds pickled objects, which are never opened; save integers")
    end = file.tell() + prod(shape) * kind.itemsize
    if not kind.itemsize or end > len(data):
        raise ValueError("the array is cut short")
    if data.startswith(_NPY, end):
        raise ValueError("the file holds two matrices or more; keep one in each file")
    if end < len(data):
        raise ValueError(f"the file goes on for {len(data) - end} bytes after the array")
    return np.asarray(np.load(BytesIO(data), allow_pickle=False))


def _members(data: bytes) -> list[tuple[str, Array]]:
    """Return the arrays of an archive with their names, which need not be distinct."""
    with zipfile.ZipFile(BytesIO(data)) as archive:
        members = archive.infolist()
        if not all(member.filename.endswith(".npy") for member in members):
            raise ValueError("the file is a zip archive or a spreadsheet; save the matrix as CSV")
        if min((member.header_offset for member in members), default=0):  # only the last is seen
            raise ValueError("the file holds two archives or more; keep one in each file")
        require("unpacking the file", "max_entries", sum(member.file_size for member in members))
        # A member may hold more than it declares, so no more than that is read.
        contents = ((m.filename, archive.open(m).read(m.file_size)) for m in members)
        return [(name.removesuffix(".npy"), _array(content)) for name, content in contents]


def _unpacked(data: bytes) -> Given:
    """Return the one array, or the one sparse matrix, that is all of an archive."""
    members = _members(data)
    names = [name for name, _ in members]
    if len(members) == 1:
        return members[0][1]
    if not _SPARSE <= set(names) <= _SPARSE | _SPARSE_INDICES or len(set(names)) < len(names):
        raise ValueError(
            f"the file holds {len(names)} arrays, {listed(names)}; keep one in each file"
        )
    from scipy.sparse import load_npz

    rows = load_npz(BytesIO(data))
    if hasattr(rows, "check_format"):  # SciPy's compiled loops trust the indices
        rows.check_format(full_check=True)
    return rows


def read(data: bytes, given: Field, claims: Claims) -> Matrix:
    """Return the matrix. Its entries are taken by the rules for a text."""
    try:
        rows = _array(data) if data.startswith(_NPY) else _unpacked(data)
    except (zipfile.BadZipFile, zlib.error, TokenError, *_DAMAGE) as error:
        raise ValueError(f"the file is damaged: {error}") from None
    if len(rows.shape) not in (1, 2) or rows.dtype.kind not in "biuf":
        raise ValueError(f"an array of shape {rows.shape} and type {rows.dtype} is no real matrix")
    field = choose_field(given, claims)
    rows = rows.reshape(1, -1) if len(rows.shape) == 1 else rows
    require_dense("reading the file", field, *(max(size, 1) for size in rows.shape))

    def convert(x: Given) -> Scalar:
        """Return one number of the array as an element of the field."""
        if isinstance(x, float | np.floating) and not np.isfinite(x):
            raise ValueError(f"an entry is {x}, which is not a number")
        number = whole(x)
        if number == -1:
            doubt_minus_one(None, field, claims)
        return element(field, claims, str(int(number) if isinstance(number, int) else number))

    if (values := few_entries(rows)) is not None:
        scalars = {x: convert(x) for x in set(values.values())}
        return of_entries(field, rows.shape[1], {place: scalars[x] for place, x in values.items()})
    distinct, places = np.unique(rows, return_inverse=True)
    entries = object_array(list(map(convert, distinct)))[places.ravel()]
    return matrix(field, *rows.shape, entries.tolist())
