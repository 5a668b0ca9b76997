"""The rows of the tables: a job on one code or on a random family, beside a peer."""

import sys
from collections.abc import Callable, Sequence
from statistics import median
from typing import Any, NamedTuple

from .peers import CannotAnswer, NotInstalled
from .timing import Timing

_NOTABLE_MEGABYTES = 50
HEADER = ["job", "code", "time", "peer", "its time", "ratio"]


class Row(NamedTuple):
    """One measurement. The manual shows it in the ``table`` of its group, the summary, or none."""

    job: str
    code: str
    time: str
    peer: str
    its_time: str
    ratio: str = ""
    target: str = ""
    table: str = "group"

    def headline(self) -> "Row":
        return self._replace(table="summary")

    def listed_if(self, tells_something_new: bool) -> "Row":
        return self if tells_something_new else self._replace(table="")


def size(rows: Any, errors: int | None = None) -> str:
    """Return n, k, q and t."""
    field, (k, n) = rows.base_ring(), rows.dimensions()
    if not field.is_finite():
        name = "QQ" if field.degree() == 1 else f"degree {field.degree()} over QQ"
    else:
        q = field.order()
        name = f"q = {q}" if q < 10**6 else f"q of {q.nbits()} bits"
    parts = [f"[{n}, {k}]", name, *([] if errors is None else [f"t = {errors}"])]
    return ", ".join(part.replace(" ", "\u00a0") for part in parts)


def _figure(number: float) -> str:
    return f"{number:.0f}" if number >= 20 else f"{number:.1f}" if number >= 1 else f"{number:.2g}"


def _spread(numbers: Sequence[float], unit: str = "") -> str:
    """Return the median, and the range if there are several."""
    ends = f" ({_figure(min(numbers))}\u2013{_figure(max(numbers))})" if len(numbers) > 1 else ""
    return f"{_figure(median(numbers))}{unit}{ends}"


def _times(timings: Sequence[Timing]) -> str:
    scale, unit = (1, "s") if median(t.seconds for t in timings) >= 1 else (1000, "ms")
    over = "over " * any(t.answer is None for t in timings)  # a stopped run gives a lower bound
    return over + _spread([scale * t.seconds for t in timings], f"\u00a0{unit}")


def check(job: str, answer: Any, expected: Any) -> None:
    if answer != expected:
        raise SystemExit(f"{job}: the answers differ\n{answer!s:.999}\n{expected!s:.999}")


def beside(
    job: str, code: str, cases: Sequence[Any], ours: Callable[[Any], Timing],
    peer: str = "", theirs: Callable[[Any], Timing] | None = None, target: float = 0,
) -> Row:  # fmt: skip
    """Time both on each case in turn. The target is for the median of the ratios."""
    mine, others, missing = [], [], ""
    for case in cases:
        mine.append(ours(case))
        try:
            others += [theirs(case)] if theirs else []
        except NotInstalled as name:
            missing = f"skipped: {name} is not installed"
        except CannotAnswer as error:
            missing = "cannot do the job"
            print(error, file=sys.stderr)
    if (megabytes := max(timing.megabytes for timing in mine)) >= _NOTABLE_MEGABYTES:
        job += f" ({megabytes:.0f}\u00a0MB)"
    if missing or not others:
        return Row(job, code, _times(mine), peer, missing)
    ratios = []
    for a, b in zip(mine, others, strict=True):
        if a.answer is not None and b.answer is not None:
            check(job, a.answer, b.answer)
        ratios.append(b.seconds / a.seconds)
    over = "over " * any(timing.answer is None for timing in others)
    if any(timing.answer is None for timing in mine):  # the ratio is then only an upper bound
        return Row(job, code, _times(mine), peer, _times(others), "no answer of ours", "missed")
    verdict = f"{target:.4g}{' (missed)' * (median(ratios) < target)}" if target else ""
    return Row(job, code, _times(mine), peer, _times(others), over + _spread(ratios), verdict)
