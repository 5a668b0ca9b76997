import gc
import os
import signal
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, settings

from sage_colon_codes._common.runtime import switch  # starts Sage
from sage_colon_codes._singular import process

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("quick", max_examples=10, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=600, **_COMMON)
settings.load_profile("seeded")
_COLLECTED = set()


@pytest.fixture(autouse=True)
def no_hidden_failure():
    """The plain method goes on if an optional one crashes, which would hide the crash."""
    before = switch.ran["failure"]
    yield
    assert switch.ran["failure"] == before


@pytest.fixture(autouse=True)
def no_kept_child():
    """Singular's kept process would not see what a test patches, or would keep it."""
    yield
    process.end_kept_child()


@pytest.fixture(autouse=True)
def no_garbage_for_threads(request):
    """A thread that collects the PARI objects of an earlier test makes the main one crash."""
    if "ThreadPoolExecutor" in vars(request.module) and request.module not in _COLLECTED:
        _COLLECTED.add(request.module)
        gc.collect()


def pytest_unconfigure():
    """
    End the programs that Sage's interfaces have started.

    At exit Sage would fork to end each. With other threads about, that fork can hang for good, and
    it keeps the output of the tests open.
    """
    from sage.interfaces.quit import expect_objects

    for interface in (reference() for reference in expect_objects):
        if interface is not None and interface._expect is not None:
            with suppress(ProcessLookupError):
                os.killpg(interface._expect.pid, signal.SIGKILL)
            interface.detach()
