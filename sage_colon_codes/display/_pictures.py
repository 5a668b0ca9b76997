"""Line arrangements and supports as Sage graphics. Floats decide only where to draw."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.plot.arrow import arrow2d
from sage.plot.graphics import Graphics
from sage.plot.line import line
from sage.plot.matrix_plot import matrix_plot
from sage.plot.point import point
from sage.plot.text import text
from sage.rings.qqbar import AA
from sage.rings.real_double import RDF

from .._common.types import Array, Field, Matrix, Vector

_BLUE = "#1f5fa8"
_RED = "#d1342f"
_GREY = "#666666"

# The chart
_ROUNDS = 4  # in which the lines are spread over all directions
_HORIZONS = 2000  # candidates for the line at infinity
_TINY = 1e-6  # a share of a size that counts as none
_CROSSING_MARGIN = 0.1  # which keeps a crossing at infinity from ruling out a horizon
_FAR = 0.2  # a crossing that is nearer the horizon than this is left out of the picture
_MOST_CROSSED = 20  # lines whose crossings are looked at
#: The half-width of the square is at least the first, and this much more than any line needs.
_LEAST_SIZE, _ROOM_FOR_LINES = 1.35, 1.2
#: The names of the lines and the frame, in units of that half-width.
_NAMES_AT, _FRAME = 1.08, 1.15

# The labels of the points, in the same units
_LONGEST_LABEL = 24
_HALF_CHARACTER, _HALF_LINE = 0.0185, 0.045
_DIRECTIONS = 24
_REACHES = 0.04, 0.15, 0.3, 0.5, 0.8  # from its point; all but the first need an arrow
_CLEAR_OF_POINTS, _CLEAR_OF_LABELS = 0.09, 0.01

# The grid of supports
_MOST_TICKS, _MOST_RULED = 12, 40
_FLATTEST = 1 / 8
_TALLEST = 1.2


def _real_embedding(field: Field) -> Any:
    """
    Return a map from the field to doubles: the field's own embedding, or else its last real
    embedding.
    """
    if not field.characteristic():
        if RDF.has_coerce_map_from(field):
            return RDF
        if hasattr(field, "signature") and field.signature()[0]:
            embedding = field.embeddings(AA)[-1]
            return lambda x: RDF(embedding(x))
    raise ValueError(f"lines can be drawn over QQ or a real number field, not over {field}")


def _floats(vectors: list[Vector], embed: Any) -> Array:
    """Return vectors with three entries as rows of length 1."""
    return _unit(np.array([[float(embed(x)) for x in v] for v in vectors]).reshape(-1, 3))


def _unit(rows: Array) -> Array:
    """Return the rows, each scaled to length 1."""
    return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))


def _whitening(rows: Array) -> Array:
    """Return a linear map that spreads these rows evenly over all directions."""
    values, axes = np.linalg.eigh(rows.T @ rows / len(rows))
    return np.asarray(axes / np.sqrt(values + _TINY * values.max() + np.finfo(float).tiny))


def _horizon(forms: Array, marked: Array, crossings: Array) -> Array:
    """Choose a line at infinity that keeps clear of the marked points, and is none of the lines."""
    horizons = _unit(np.random.default_rng(0).normal(size=(_HORIZONS, 3)))
    from_points = abs(horizons @ marked.T).min(axis=1)
    from_lines = np.sqrt(1 - abs(horizons @ forms.T).max(axis=1))
    from_crossings = _CROSSING_MARGIN + abs(horizons @ crossings.T).min(axis=1)
    return np.asarray(horizons[(from_points * from_lines * from_crossings).argmax()])


def _fitted(places: Array) -> Array:
    """Return an affine map that spreads these places over the square from -1 to 1."""
    centred = places - places.mean(axis=0)
    affine = np.eye(3)
    if np.linalg.matrix_rank(centred, tol=_TINY) == 2:
        affine[:2, :2] = _whitening(centred)
    places = places @ affine[:2, :2]
    affine[2, :2] = -(places.max(axis=0) + places.min(axis=0)) / 2
    affine[:, :2] /= abs(places + affine[2, :2]).max() or 1
    return affine


def _view(forms: Array, marked: Array, crossings: Array) -> Array:
    """Return the matrix that takes points to a chart in which the marked ones are well apart."""
    change = np.eye(3)
    for _ in range(_ROUNDS):
        change = change @ _whitening(_unit(forms @ change))
    view = np.linalg.inv(change).T
    moved_crossings = _unit(crossings @ view)
    horizon = _horizon(_unit(forms @ change), _unit(marked @ view), moved_crossings)
    axes = np.linalg.svd(horizon[None])[2][1:]
    view = view @ np.vstack([axes, horizon]).T
    shown = np.vstack([marked, crossings[abs(moved_crossings @ horizon) > _FAR]]) @ view
    return np.asarray(view @ _fitted(shown[:, :2] / shown[:, 2:]))


def _segment(form: Array, size: float) -> list[Array]:
    """Return the ends of the part of a line inside the square of this half-width."""
    a, b, c = form
    ends = [np.array((x, -(c + a * x) / b)) for x in (-size, size) if b]
    ends += [np.array((-(c + b * y) / a, y)) for y in (-size, size) if a]
    inside = sorted((end for end in ends if abs(end).max() <= size * (1 + _TINY)), key=tuple)
    return [inside[0], inside[-1]]


def _lines(equations: Array, columns: list[list[int]], size: float) -> Graphics:
    """Draw each line, thicker if several columns give it, and label it at its emptier end."""
    picture = Graphics()
    used: list[Array] = []
    for equation, numbers in zip(equations, columns, strict=True):
        ends = _segment(equation, size)
        picture += line(map(tuple, ends), color=_GREY, thickness=min(len(numbers), 4))
        used.append(max(ends, key=lambda e: min((abs(e - u).sum() for u in used), default=0)))
        label = "$" + ", ".join(f"L_{{{j}}}" for j in numbers) + "$"
        picture += text(label, tuple(_NAMES_AT * used[-1]), color=_GREY, fontsize=12)
    return picture


def _gaps(centres: Array, half: Array, others: Array, their_half: Array | float = 0) -> Array:
    """Return the distance from each box of this half-size to each other box or point."""
    apart = np.maximum(abs(centres[:, None] - others) - half - their_half, 0)
    return np.asarray(np.linalg.norm(apart, axis=2))


def _spot(
    place: Array, half: Array, others: Array, boxes: Array, size: float
) -> tuple[Array, float] | None:
    """Return the nearest centre for a label that clears other points and boxes, and its reach."""
    turns = np.linspace(0, 2 * np.pi, _DIRECTIONS, endpoint=False)
    sides = np.clip(3 / 2 * np.column_stack([np.cos(turns), np.sin(turns)]), -1, 1)  # of a square
    for reach in _REACHES:
        centres = place + sides * (half + reach * size)
        room = _gaps(centres, half, others).min(axis=1, initial=size)
        free = _gaps(centres, half, boxes[:, 0], boxes[:, 1]).min(axis=1, initial=size)
        sticks_out = (abs(centres) + half > _FRAME * size).any(axis=1)
        room[(free < _CLEAR_OF_LABELS * size) | sticks_out] = 0
        if room.max() > _CLEAR_OF_POINTS * size:
            return centres[room.argmax()], reach
    return None


def _coordinates(points: list[Vector], places: Array, colors: list[str], size: float) -> Graphics:
    """Write the coordinates beside each point that has room, with an arrow if they stand off."""
    picture = Graphics()
    boxes = np.zeros((0, 2, 2))
    frame = {"boxstyle": "round,pad=0.1", "fc": "white", "ec": "none", "alpha": 0.85}
    for i, (p, place, color) in enumerate(zip(points, places, colors, strict=True)):
        label = f"[{' : '.join(map(str, p))}]"
        half = size * np.array([_HALF_CHARACTER * len(label), _HALF_LINE])
        spot = _spot(place, half, np.delete(places, i, axis=0), boxes, size)
        if spot is None or len(label) > _LONGEST_LABEL:
            continue
        centre, reach = spot
        boxes = np.vstack([boxes, [[centre, half]]])
        picture += text(label, tuple(centre), color=color, fontsize=9, zorder=4, bounding_box=frame)
        if reach > _REACHES[0]:
            ends = tuple(np.clip(place, centre - half, centre + half)), tuple(place)
            picture += arrow2d(*ends, color=color, width=0.6, arrowsize=1.5, arrowshorten=8)
    return picture


def arrangement(
    rows: Matrix,
    find_errors: Callable[[], list[Vector]],
    find_lightest: Callable[[], list[Vector]],
    options: dict[str, Any],
) -> Graphics:
    """Draw the columns as lines. The points are looked for only if they can be drawn."""
    if rows.nrows() != 3:
        raise ValueError("lines in the plane need dimension 3, or a word added to dimension 2")
    embed = _real_embedding(rows.base_ring())
    errors = find_errors()
    lightest = find_lightest() if rows.rank() == 3 else []
    lightest = [p for p in lightest if p not in errors]
    columns: dict[Any, list[int]] = {}
    for j, form in enumerate(rows.columns()):
        if form:
            columns.setdefault(tuple(form / form[form.support()[0]]), []).append(j)
    forms = matrix(rows.base_ring(), list(columns)).rows()
    crossings = [a.cross_product(b) for a, b in combinations(forms[:_MOST_CROSSED], 2)]

    equations = _floats(forms, embed)
    marked = _floats(lightest + errors, embed)
    view = _view(equations, marked, _floats(crossings, embed))
    equations = equations @ np.linalg.inv(view).T
    marked = marked @ view
    places = marked[:, :2] / marked[:, 2:]
    distances = abs(equations[:, 2]) / np.hypot(*equations[:, :2].T)  # of the lines from the centre
    size = max(_LEAST_SIZE, _ROOM_FOR_LINES * distances.max())

    picture = _lines(equations, list(columns.values()), size)
    key = []
    if lightest:
        picture += point(list(map(tuple, places[: len(lightest)])), color=_BLUE, size=60, zorder=5)
        key.append(f"dots: codewords of weight {(lightest[0] * rows).hamming_weight()}")
    if errors:
        stars = list(map(tuple, places[len(lightest) :]))
        picture += point(stars, color=_RED, size=220, marker="*", zorder=5)
        key.append(f"stars: errors of weight {(errors[0] * rows).hamming_weight()}")
    colors = [_BLUE] * len(lightest) + [_RED] * len(errors)
    picture += _coordinates(lightest + errors, places, colors, size)
    edge = _FRAME * size
    frame = {"xmin": -edge, "xmax": edge, "ymin": -edge, "ymax": edge}
    style = {"axes": False, "aspect_ratio": 1, "figsize": 6.5, "title": "; ".join(key)}
    picture._set_extra_kwds({**style, **frame, **options})
    return picture


def _shape_of_cell(width: int, height: int) -> float:
    """
    Return the height of a cell over its width. That is 1, unless the grid would be too tall or too
    flat.
    """
    return float(np.clip(height / width, _FLATTEST, _TALLEST) * width / height)


def supports(words: list[Vector], options: dict[str, Any]) -> Graphics:
    """Draw a row of cells for each word, ruled if they are few."""
    grid = np.array([[bool(x) for x in word] for word in words], float)
    height, width = grid.shape
    ticks = [list(range(0, size, max(1, size // _MOST_TICKS))) for size in (width, height)]
    style = {
        "cmap": ["#eef1f5", _BLUE],
        "vmin": 0,
        "vmax": 1,
        "aspect_ratio": _shape_of_cell(width, height),
        "figsize": 6,
        "ticks": ticks,
        "tick_formatter": [[f"$L_{{{j}}}$" for j in ticks[0]], list(map(str, ticks[1]))],
        "axes_labels": ["", "codeword"],
        "axes_labels_size": 1,
        "title": f"the non-zero entries of the codewords of weight {words[0].hamming_weight()}",
    }
    picture = matrix_plot(grid, **{**style, **options})
    rule = {"color": "white", "thickness": 1.5}
    if max(height, width) <= _MOST_RULED:
        for j in range(1, width):
            picture += line([(j - 0.5, -0.5), (j - 0.5, height - 0.5)], **rule)
        for i in range(1, height):
            picture += line([(-0.5, i - 0.5), (width - 0.5, i - 0.5)], **rule)
    return picture
