"""
Time each job beside its peer, compare their answers, and print a row for it.

    python -m benchmarks.run [--write] [GROUP ...]

With --write the manual's tables are replaced. A wrong answer stops the run; a missed target
is only reported. The group "grid" runs only when it is named, and has no table.
"""

import argparse
import csv
from pathlib import Path

from sage_colon_codes import options

from . import decoding, evaluation, general, ideals, points, releases, scaling, sparse, weights
from .report import HEADER, Row

FIGURES = Path(__file__).parents[1] / "doc" / "figures"
TABLES = {
    group.__name__: group
    for group in (
        *(decoding.singular, decoding.decoding, decoding.algebraic),
        *(weights.distances, sparse.sparse, weights.words, weights.distributions, sparse.cosets),
        *(ideals.ideals, points.points, ideals.structure, ideals.colons, ideals.counts),
        *(evaluation.evaluation, general.general, general.tiny, weights.processes),
    )
}


def _save(name: str, lines: list[list[str]]) -> None:
    with (FIGURES / f"{name}.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, lineterminator="\n").writerows([HEADER, *lines])


def _write(name: str, rows: list[Row]) -> None:
    """Replace a group's table, and its rows in the summary."""
    _save(name, [list(row[: len(HEADER)]) for row in rows if row.table == "group"])
    with (FIGURES / "summary.csv").open(newline="", encoding="utf-8") as file:
        summary = {line[0]: line for line in list(csv.reader(file))[1:]}
    summary |= {row.job: list(row[: len(HEADER)]) for row in rows if row.table == "summary"}
    _save("summary", list(summary.values()))


def main() -> None:
    groups = {**TABLES, "grid": releases.grid}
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
            _write(name, rows)


if __name__ == "__main__":
    main()
