"""
The direct summands of a code, as an echelon form shows them.

Two columns lie in one summand if a chain of rows joins them, in which each row shares a column with
the next. A zero column lies in no summand.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..._common.inputs.keys import key_over
from ..._common.inputs.matrices import frozen
from ..._common.runtime import switch
from ..._common.types import Array, Matrix
from .information_sets import Cover


class Summand(NamedTuple):
    """
    A connected code, by a systematic ``generator`` matrix, and its copies in a direct sum.

    Each row of ``columns`` has the places in the sum of the columns of one copy.
    """

    generator: Matrix
    columns: Array


def _components(flags: Array) -> Iterator[tuple[Array, Array]]:
    """Yield the rows and the columns of each connected part of a matrix that has a row."""
    new_rows = np.ones(flags.shape[0], bool)
    new_columns = np.ones(flags.shape[1], bool)
    for first in range(len(flags)):
        if not new_rows[first]:
            continue
        rows = [np.array([first])]
        columns = []
        while len(rows[-1]):  # a breadth-first search
            new_rows[rows[-1]] = False
            columns.append(np.flatnonzero(flags[rows[-1]].any(axis=0) & new_columns))
            new_columns[columns[-1]] = False
            rows.append(np.flatnonzero(flags[:, columns[-1]].any(axis=1) & new_rows))
        yield np.sort(np.concatenate(rows)), np.concatenate(columns)


def direct_summands(cover: Cover) -> list[Summand]:
    """Return the distinct summands, the smallest first; or none if the whole code is connected."""
    info = cover[0]
    flags = info.rows.astype(bool)
    if switch.bias("summands") > 1 or (flags.size and flags.all()):
        return []
    parts = list(_components(flags))
    if len(parts) == 1 and len(parts[0][1]) == len(info.outside):
        return []
    echelon = cover.echelon(0)
    places = np.argsort(echelon.order)  # of the code's columns in the echelon form
    key = key_over(cover.arith.field)
    copies: dict[object, tuple[Matrix, list[Array]]] = {}
    for rows, outside in parts:
        columns = np.sort(np.concatenate([info.inside[rows], info.outside[outside]]))
        own = echelon.form.matrix_from_rows_and_columns(rows.tolist(), places[columns].tolist())
        generator = frozen(own)
        name = generator if key is tuple else (len(rows), key(generator.list()))
        copies.setdefault((own.dimensions(), name), (generator, []))[1].append(columns)
    summands = [Summand(generator, np.array(columns)) for generator, columns in copies.values()]
    return sorted(summands, key=lambda summand: summand.generator.dimensions())
