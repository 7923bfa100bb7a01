"""The hindcasts have their own tests, beside the state-space assessment's."""

import pytest


@pytest.fixture(scope="module", autouse=True)
def _quick_fits(quick_fits):
    pass
