"""These tests run against the installed package."""

import sys
from pathlib import Path

import pytest

import termzip

# For the generator, and last, so that the sources do not hide the installed package.
sys.path.append(str(Path(__file__).parents[1]))


@pytest.fixture
def g():
    """The limit is a fuse."""
    return termzip.Grammar(time_limit=30)
