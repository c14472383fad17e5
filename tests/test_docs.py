"""Every snippet of the manual is run, and every link followed. Installation and benchmarks are left to .ci/run."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import sunzone
from sunzone.example_files import copy_example
from sunzone.study_file import study_keys

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RUN_BY_CI = ("make ", "python benchmarks/", "bash .ci/run")
# The files that a page takes its reader to have, and the real ones that stand for them.
READERS_FILES = {"wmo-sheets": "wmo/CoteDIvoire", "burkina-dem.tif": "gis/elev_BFA.tif"}

each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page, *languages):
    found = re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL)
    return [(language, code) for language, code in found if not languages or language in languages]


@pytest.fixture(scope="module")
def after_the_demo(tmp_path_factory):
    folder = tmp_path_factory.mktemp("reader")
    copy_example(folder / "example")
    sunzone.run(sunzone.EXAMPLE, resolution="10km", out=folder / "results")
    return folder


@each_page
def test_study_fragments_are_valid(page, tmp_path):
    assert {language for language, _ in blocks(page)} <= {"sh", "bat", "python", "toml", "text"}
    for _, fragment in blocks(page, "toml"):
        (tmp_path / "study.toml").write_text(fragment, encoding="utf-8")
        assert sunzone.load_study(tmp_path / "study.toml").model_fields_set


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page, "sh", "python")], ids=lambda page: page.name)
def test_commands_and_programs_run(page, after_the_demo, tmp_path, request):
    folder = shutil.copytree(after_the_demo, tmp_path / "reader")
    snippets = blocks(page, "sh", "python")
    for name, sample in READERS_FILES.items():
        if any(name in code for _, code in snippets):
            (folder / name).symlink_to(request.getfixturevalue("samples") / sample)
    if any("SUNZONE_SAMPLES" in line for _, code in snippets for line in own_lines(code)):
        request.getfixturevalue("samples")
    commands = [line for language, code in snippets if language == "sh" for line in own_lines(code)]
    if program := "\n".join(code for language, code in snippets if language == "python"):
        (folder / "snippets.py").write_text(program, encoding="utf-8")
        commands.append(f'"{sys.executable}" snippets.py')
    environment = os.environ | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    for command in commands:
        done = subprocess.run(command, shell=True, cwd=folder, env=environment, capture_output=True)
        assert done.returncode == 0, f"{command}\n{done.stderr.decode()}"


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
