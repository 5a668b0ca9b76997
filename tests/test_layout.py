"""Imports point down the table in doc/development.rst."""

import ast
import re
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import sage_colon_codes

pytestmark = pytest.mark.quick

ROOT = Path(sage_colon_codes.__file__).parent
MANUAL = (Path(__file__).parents[1] / "doc" / "development.rst").read_text(encoding="utf-8")
ROWS = re.findall(r"^   \* - (``.*)", MANUAL.partition("\nLayout\n")[2], re.MULTILINE)
#: From the top. Folders in one row are apart: neither imports the other.
LAYERS = ["__init__", *(re.sub("/?``,?", "", row) for row in ROWS)]
DEPTH = {tuple(name.split("/")): depth for depth, row in enumerate(LAYERS) for name in row.split()}
CIRCLE = ("code",), ("augmented",)


def imported(path):
    """Yield the modules that one imports, at its top or inside a function."""
    package = path.relative_to(ROOT).parts[:-1]
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (("", *alias.name.split(".")) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            base = package[: len(package) + 1 - node.level] if node.level else ("",)
            base += tuple(node.module.split(".") if node.module else ())
            for alias in node.names:
                names = ((*base, alias.name), (*base, alias.name, "__init__"), (*base, "__init__"))
                yield next((name for name in names if name in MODULES), base)


MODULES = {path.relative_to(ROOT).with_suffix("").parts: path for path in ROOT.rglob("*.py")}
IMPORTS = [(module, other) for module, path in MODULES.items() for other in imported(path)]
INSIDE = [(module, other) for module, other in IMPORTS if other[0]]  # others begin with ""


def layer(module):
    """Return the entry of the table that holds a module."""
    return next((name for name in DEPTH if module[: len(name)] == name), module)


def test_imports_point_down():
    only_folders = {("_flats", "__init__"), ("_common", "__init__")}
    assert set(map(layer, MODULES)) - only_folders == set(DEPTH)
    assert not [pair for pair in IMPORTS if pair[1][:2] == ("", ROOT.name)]
    across = {(layer(a), layer(b)) for a, b in INSIDE if {a, b} != set(CIRCLE)}
    assert len(across) > len(DEPTH)
    assert [(a, b) for a, b in across if a != b and DEPTH[a] >= DEPTH[b]] == []


def test_the_only_circle_is_that_of_code_and_augmented():
    sorter = TopologicalSorter()
    for pair in set(INSIDE) - {CIRCLE}:
        sorter.add(*pair)
    assert ("code",) in list(sorter.static_order())


def test_the_singular_route_does_not_know_the_flats():
    folders = {(a[0], b[0]) for a, b in INSIDE}
    assert {("_singular", "_common"), ("_flats", "_common"), ("_routes", "_flats")} <= folders
    assert not {("_singular", "_flats"), ("_flats", "_singular")} & folders


def test_only_the_proof_raises_a_bound_and_it_has_no_tuning():
    def stores(path):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        return {n.attr for n in nodes if isinstance(n, ast.Attribute) and type(n.ctx) is ast.Store}

    proof = "_flats", "search", "proof"
    assert [m for m, path in MODULES.items() if stores(path) & {"lower", "_lower"}] == [proof]
    nodes = ast.walk(ast.parse(MODULES[proof].read_text(encoding="utf-8")))
    numbers = {
        n.value for n in nodes if isinstance(n, ast.Constant) and type(n.value) in (int, float)
    }
    assert numbers == {0, 1, 2, 3, 4}  # the fields and divisors of the lemmas
    assert not {b[-1] for a, b in INSIDE if a == proof} & {"meter", "switch", "turns", "plan"}


def test_only_one_folder_calls_singular():
    callers = {a[0] for a, b in IMPORTS if b[:4] == ("", "sage", "libs", "singular")}
    assert callers == {"_singular"}
