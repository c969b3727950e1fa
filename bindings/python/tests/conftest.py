"""These tests run against the installed package."""

import pytest

import termzip


@pytest.fixture
def g():
    return termzip.Grammar()
