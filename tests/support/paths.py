"""Where the tests' files are."""

from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
CASES = ROOT / "tests" / "cases"
PUBLIC = ROOT.parent / "shared" / "public"


def public(name):
    """A file of other people's data, kept outside the project. Skips the test without it."""
    path = PUBLIC / name
    if not path.exists():
        pytest.skip(f"{name} is third-party data, and ../shared/public does not have it")
    return path
