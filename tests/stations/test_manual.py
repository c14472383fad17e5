"""The tables that the manual shows are read as it says."""

import re
from pathlib import Path

import pytest
from pytest import approx

DOCS = Path(__file__).parents[2] / "docs" / "reference"
EXAMPLES = [
    example
    for page in ("inputs.md", "tables.md")
    for example in re.findall(r"(?ms)^```text\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"))
]


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example[:20])
def test_each_example_gives_doris_sunshine_or_its_noon(read, example):
    table = read(example)
    column, value = ("ghi_w_m2", 960) if table.step == "subdaily" else ("sunshine_h_day", 8.9)
    first = table.rows[["station", "latitude", "longitude", column]].iloc[0].tolist()
    assert first == ["Dori", approx(14.03, abs=0.01), approx(-0.03, abs=0.01), approx(value, abs=0.01)]
    assert not table.notices
