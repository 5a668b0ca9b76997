"""Progress bars, for those who are watching."""

import sys
from collections.abc import Collection, Iterator
from math import inf
from time import monotonic
from typing import Any, TypeVar

from ..._limits import options

_Item = TypeVar("_Item")
_Self = TypeVar("_Self")
_TICKS = 10_000
_DELAY = 2.0  # seconds before a bar appears


def _has_audience() -> bool:
    """Return whether a person is watching: in a terminal or a notebook, and not in a doctest."""
    if not options.progress or getattr(sys.modules.get("sage.doctest"), "DOCTEST_MODE", False):
        return False
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    return in_notebook or (sys.stderr is not None and sys.stderr.isatty())


class Progress:
    """The bar that shows how far one computation is."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.status = ""
        self._round = 0
        self._done = 0.0
        self._total: float | None = None
        self._bar: Any = None
        self._due = monotonic() + _DELAY

    def __enter__(self: _Self) -> _Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def silence(self) -> None:
        """Never show this bar."""
        self._due = inf

    def expect(self, steps: float, status: str = "") -> None:
        """Start the bar again, for a new round that is expected to take these steps."""
        self._done = 0.0
        self._total = max(float(steps), 1.0)
        self.status = status
        self._round += 1
        if self._bar is not None:
            self._bar.close()
            self._bar = None
        self.advance(0)

    def advance(self, steps: float) -> None:
        """Add these steps to the bar, and show the bar once the computation has run long enough."""
        self._done += steps
        if self._bar is None and (monotonic() < self._due or not _has_audience()):
            return
        # Whole ticks, short of the end: sums of floats can pass it, and leave a negative time.
        ticks = min(int(_TICKS * self._done / self._total), _TICKS - 1) if self._total else 0
        if self._bar is None:
            self._bar = self._new_bar(ticks)
        self._bar.set_postfix_str(self.status, refresh=False)
        self._bar.update(ticks - self._bar.n)

    def _new_bar(self, ticks: int) -> Any:
        """Return a bar with the share that is done or, if no length is known, the time."""
        from tqdm.auto import tqdm

        share = "{percentage:3.0f}%|{bar}| {remaining} left" if self._total else "{elapsed}"
        return tqdm(
            desc=f"{self.title}, round {self._round}" if self._round > 1 else self.title,
            total=_TICKS if self._total else None,
            initial=ticks,
            leave=False,
            bar_format="{desc}: " + share + "{postfix}",
            miniters=0,
            postfix=self.status,
        )


def with_bar(title: str, items: Collection[_Item]) -> Iterator[_Item]:
    """Go through the items under a progress bar."""
    with Progress(title) as bar:
        bar.expect(len(items))
        for item in items:
            yield item
            bar.advance(1)
