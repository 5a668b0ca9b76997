import pytest
from hypothesis import HealthCheck, settings

from sage_colon_codes._support import switch  # starts Sage

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("seeded", max_examples=60, derandomize=True, **_COMMON)
settings.register_profile("thorough", max_examples=600, **_COMMON)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def no_hidden_failure():
    """The plain method goes on if an optional one crashes, which would hide the crash."""
    before = switch.ran["failure"]
    yield
    assert switch.ran["failure"] == before
