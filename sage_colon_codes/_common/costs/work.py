"""How work is cut into tasks and blocks, and how methods share it."""

#: Steps in one task: enough to hide the cost of sending it, few enough to cancel quickly.
TASK = 2 * 10**8
#: Work that was begun within an allowance may overrun it by this share, and is not lost.
OVERRUN = 0.25
#: Tasks that wait for each worker, so that none is idle while a result is read.
TASKS_PER_WORKER = 4
#: The least number of workers to assume of an executor that does not tell its size.
ASSUMED_WORKERS = 16

#: A task of unknown cost first gets these steps, which nobody notices, and then ever more.
FIRST_ALLOWANCE = 3 * 10**7
#: With this growth the attempts that ran out cost a third of the last one.
ALLOWANCE_GROWTH = 4

#: Pairs of packed words to compare at once: about the size of a processor's second cache.
TILE = 2**16
#: Unpacked entries to hold at once.
BLOCK = 2**20
#: Half words to hash at once.
HASH_BLOCK = 2**17
#: Words to turn into Sage's vectors at once.
VECTOR_BLOCK = 1024


def rows_per_block(entries_per_row: int, entries: int | None = None) -> int:
    """Return how many rows hold about these ``entries``, by default one block. It is never 0."""
    return max(1, (BLOCK if entries is None else entries) // max(entries_per_row, 1))


def items_per_task(steps_per_item: float) -> int:
    """Return how many items make one task. It is never 0."""
    return max(1, int(TASK / steps_per_item))
