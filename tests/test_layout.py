"""The limits that keep the layout readable. Import-linter holds the direction of imports."""

from collections import Counter
from pathlib import Path

from scripts.messages import PACKAGES

ROOT = Path(__file__).parent.parent


def test_no_folder_has_more_than_sixteen_modules():
    counts = Counter(path.parent for package in PACKAGES for path in (ROOT / package).rglob("*.py"))
    assert {folder: count for folder, count in counts.items() if count > 16} == {}


def test_the_top_package_stays_thin():
    assert sum(len(path.read_bytes().splitlines()) for path in (ROOT / "sunzone").rglob("*.py")) < 2800
