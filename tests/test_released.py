"""
Every call that a release accepted is still accepted, and means the same.

saved/RELEASE-signatures.json lists, for each public callable of a release, the name, kind and
default of each parameter.
"""

import inspect
import json
import pickle
from functools import reduce
from pathlib import Path

import pytest
from sage.coding.linear_code import LinearCode
from sage.misc.sageinspect import sage_getargspec

import sage_colon_codes
from sage_colon_codes import options

pytestmark = pytest.mark.quick

RELEASES = sorted(Path(__file__).with_name("saved").glob("*-signatures.json"))


def parameters_of(method):
    arguments, more, keywords, *_ = sage_getargspec(method)
    return [*arguments, *filter(None, (more, keywords))]


def faults(name, released):
    now = inspect.signature(reduce(getattr, name.split("."), sage_colon_codes)).parameters
    if name.startswith("options."):
        released = released[1:]  # its methods are bound
    places = list(now)
    for place, (argument, kind, default) in enumerate(released):
        if kind.startswith("VAR"):
            if kind not in {parameter.kind.name for parameter in now.values()}:
                yield f"{name} lost its *{argument}"
        elif argument not in now:
            yield f"{name} lost {argument}"
        elif kind != "KEYWORD_ONLY" and (
            now[argument].kind.name != kind or places.index(argument) != place
        ):
            yield f"{name} moved {argument}"
        elif default is not None and repr(now[argument].default) != default:
            yield f"{name} changed the default of {argument}"
    for argument in now.keys() - {parameter[0] for parameter in released}:
        if (
            now[argument].default is inspect.Parameter.empty
            and "VAR" not in now[argument].kind.name
        ):
            yield f"{name} needs {argument}"


@pytest.mark.parametrize("path", RELEASES, ids=lambda path: path.name)
def test_released_signatures(path):
    released = json.loads(path.read_text())
    assert {name.partition(".")[0] for name in released} <= set(sage_colon_codes.__all__)
    # The methods that only pass a call on to Sage's exist where Sage's do, and take what they take.
    passed_on = [
        name
        for name, parameters in released.items()
        if [p[0] for p in parameters] == ["self", "args", "kwargs"]
    ]
    for name in passed_on:
        del released[name]
        if sages := getattr(LinearCode, name.partition(".")[2], None):
            ours = reduce(getattr, name.split("."), sage_colon_codes)
            assert list(inspect.signature(ours).parameters) == parameters_of(sages)
    assert [fault for item in released.items() for fault in faults(*item)] == []


def test_a_changed_signature_is_noticed():
    moved = [["field", "POSITIONAL_OR_KEYWORD", "0"], ["gone", "KEYWORD_ONLY", "None"]]
    assert list(faults("read_code", moved)) == [
        "read_code moved field",
        "read_code lost gone",
        "read_code needs path",
    ]


def test_saved_options_open():
    saved = b"ccopy_reg\n_reconstructor\n(csage_colon_codes._limits\n_Options\n"
    saved += b"c__builtin__\nobject\nNtR(dVmax_generators\nI7\nsb."
    assert vars(pickle.loads(saved)) == {"max_generators": 7}
    assert pickle.loads(pickle.dumps(options)) == options
