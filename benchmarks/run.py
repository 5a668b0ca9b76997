"""
Time each job beside its peer, compare their answers, and print a row for it.

    python -m benchmarks.run [--write] [GROUP ...]

With --write the manual's tables are replaced. A wrong answer stops the run; a missed target
is only reported. The groups "release" and "grid" run only when they are named, and have no table.
"""

import argparse
import csv
from pathlib import Path

from sage_colon_codes import options

from . import decoding, ideals, releases, scaling, sparse, weights
from .report import HEADER

FIGURES = Path(__file__).parents[1] / "doc" / "figures"
TABLES = {
    group.__name__: group
    for group in (
        *(decoding.singular, decoding.decoding, decoding.algebraic),
        *(weights.distances, weights.words, weights.processes),
        *(sparse.sparse, sparse.cosets, sparse.primes),
        *(ideals.ideals, ideals.structure, ideals.colons, ideals.counts),
    )
}


def main() -> None:
    groups = {**TABLES, "release": releases.release, "grid": releases.grid}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true")
    parser.add_argument("groups", nargs="*", help=f"of {', '.join(groups)}, scaling")
    arguments = parser.parse_args()
    options.progress = False
    for name in arguments.groups or [*TABLES, "scaling"]:
        print(f"\n{name}")
        if name == "scaling":
            scaling.measure(FIGURES / "scaling.png" if arguments.write else None)
            continue
        if name not in groups:
            parser.error(f"no group {name!r}")
        rows = []
        for row in groups[name]():
            rows.append(row)
            print("  {:44} {:28} {:>20}  {:20} {:>20} {:>16}  {}".format(*row), flush=True)
        if arguments.write and name in TABLES:
            with (FIGURES / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
                csv.writer(file, lineterminator="\n").writerows([HEADER, *rows])


if __name__ == "__main__":
    main()
