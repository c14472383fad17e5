"""Every snippet of the manual is run, and every link followed. Installation and benchmarks are left to .ci/run."""

import os
import re
import shlex
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import sunzone
from irradiance.models import catalogue
from sunzone import cli
from sunzone.study_file import study_keys

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUN_BY_CI = ("make ", "python benchmarks/", "bash .ci/run")
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if not languages or language in languages]


@each_page
def test_study_fragments_are_valid(page, tmp_path):
    assert {language for language, _ in blocks(page)} <= {"sh", "bat", "python", "toml", "text"}
    for _, fragment in blocks(page, "toml"):
        (tmp_path / "study.toml").write_text(fragment, encoding="utf-8")
        assert sunzone.load_study(tmp_path / "study.toml").model_fields_set


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.name)
def test_commands_and_programs_run_in_an_empty_folder(page, tmp_path, monkeypatch, request):
    """Sunzone's own commands are called in this process, which has already paid for the imports."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(catalogue, "_MODELS", dict(catalogue._MODELS))
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    names = {"__name__": "__main__"}
    for language, code in blocks(page, "sh", "python"):
        if language == "python":
            exec(code, names)
        for line in own_lines(code) if language == "sh" else []:
            if "SUNZONE_SAMPLES" in line:
                request.getfixturevalue("samples")
            if line.startswith("sunzone ") and not re.search(r"[$*>|&;]", line):
                monkeypatch.setattr(sys, "argv", shlex.split(line, comments=True))
                with pytest.raises(SystemExit, match=r"^0$"):
                    cli.main()
            else:
                subprocess.run(line, shell=True, env=environment, check=True)


def own_lines(code):
    return [line for line in code.replace("\\\n", "").splitlines() if line and not line.startswith(RUN_BY_CI)]


@each_page
def test_links_lead_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / file if file else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_the_readme_lists_every_page_and_the_pages_name_every_study_key():
    manual = {page: page.read_text(encoding="utf-8") for page in PAGES}
    assert [page.name for page in PAGES[1:] if f"{page.name})" not in manual[PAGES[0]]] == []
    words = set(re.findall(r"\w+", " ".join(manual.values())))
    assert [key for key in study_keys() if key[-1] not in words] == []
