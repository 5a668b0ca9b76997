"""The form that most estimates have."""


class Rates:
    """The steps to ``start`` a task, and those for each thing of each kind that it handles."""

    def __init__(self, start: float = 0, **each: float) -> None:
        self.start = start
        self.each = each

    def __call__(self, **counts: float) -> float:
        """Return the steps of a task that handles this many things of each kind."""
        steps = self.start
        for kind, count in counts.items():
            steps += self.each[kind] * count
        return steps
