"""These tests run against the installed package."""

import pytest

import termzip


@pytest.fixture
def g():
    """The limit is a fuse."""
    return termzip.Grammar(time_limit=30)
