"""Linear estimates: a cost to start a task, and a cost for each thing that the task handles."""


class Rates:
    """
    An estimate: the steps to ``start`` a task, plus a rate for each kind of thing that it handles.
    """

    def __init__(self, start: float = 0, **each: float) -> None:
        self.start = start
        self.each = each

    def __call__(self, **counts: float) -> float:
        """Return the steps of a task that handles this many things of each kind."""
        steps = self.start
        for kind, count in counts.items():
            steps += self.each[kind] * count
        return steps
