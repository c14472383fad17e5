import errno
import json
from pathlib import Path

import pytest

from outputs.results.workspace import Workspace
from sunzone_base.messages import InputError

OLD = {"summary.json": '{"format_version": 1}', "rasters/ghi.tif": "old", "figures/a.png": "old"}
NEW = {"summary.json": '{"format_version": 1, "new": 1}', "rasters/ghi.tif": "new", "map.html": "new"}
MINE = {"notes.txt": "mine", "rasters/mine.tif": "mine"}


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)


def visible(folder):
    names = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*") if path.is_file()}
    return {name: path.read_text() for name, path in names.items() if not name.startswith(".sunzone")}


def run(out, files, **options):
    with Workspace(out, "inputs") as workspace:
        write(workspace.staging, files)
        workspace.publish(**options)


@pytest.fixture
def out(tmp_path):
    run(tmp_path / "out", OLD)
    write(tmp_path / "out", MINE)
    return tmp_path / "out"


def test_a_run_replaces_the_earlier_one_and_its_sidecars_but_not_the_users_files(out):
    write(out, {"rasters/ghi.tif.aux.xml": "old statistics", "rasters/mine.tif.aux.xml": "mine"})
    run(out, NEW)
    assert visible(out) == NEW | MINE | {"rasters/mine.tif.aux.xml": "mine"}
    assert not (out / "figures").exists()
    assert {path.name for path in (out / ".sunzone").iterdir()} <= {"lock", "files.json"}


def test_rendering_again_keeps_the_rest_and_remembers_both(out):
    run(out, {"map.html": "added"}, replace=False)
    assert visible(out) == OLD | MINE | {"map.html": "added"}
    run(out, {"summary.json": "{}"})
    assert visible(out) == MINE | {"summary.json": "{}"}


def test_a_users_file_with_a_results_name_is_never_overwritten(out):
    write(out, {"map.html": "mine"})
    with pytest.raises(InputError, match=r"map\.html is in the way"):
        run(out, NEW)
    assert visible(out) == OLD | MINE | {"map.html": "mine"}


def test_results_copied_without_their_manifest_can_be_replaced(tmp_path):
    write(tmp_path, OLD)
    run(tmp_path, NEW)
    assert visible(tmp_path) == OLD | NEW


def test_a_manifest_cannot_remove_files_elsewhere(out):
    write(out.parent, {"thesis.txt": "mine"})
    (out / ".sunzone/files.json").write_text(json.dumps([*OLD, "../thesis.txt", str(out.parent / "thesis.txt")]))
    run(out, NEW)
    assert (out.parent / "thesis.txt").exists()


def test_bad_input_leaves_no_new_folder(tmp_path):
    with pytest.raises(InputError, match="bad"), Workspace(tmp_path / "a" / "b", "inputs") as workspace:
        write(workspace.staging, NEW)
        write(workspace.tiles, {"tile": "done"})
        raise InputError("bad")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "fault, raised, message",
    [
        (KeyboardInterrupt(), KeyboardInterrupt, None),
        (OSError(errno.ENOSPC, "No space"), InputError, "disk .* is full"),
    ],
)
def test_an_interrupted_run_keeps_its_tiles_for_the_same_inputs_only(out, fault, raised, message):
    with pytest.raises(raised, match=message), Workspace(out, "inputs") as workspace:
        write(workspace.staging, NEW)
        write(workspace.tiles, {"tile": "done"})
        raise fault
    assert visible(out) == OLD | MINE
    for fingerprint, tiles in [("inputs", {"tile": "done"}), ("other inputs", {}), ("inputs", {})]:
        with Workspace(out, fingerprint) as workspace:
            assert visible(workspace.tiles) == tiles
            assert not visible(workspace.staging)


def test_two_runs_into_one_folder_do_not_mix(out):
    with Workspace(out, "first") as first:
        write(first.staging, NEW)
        with pytest.raises(InputError, match="Another Sunzone run"):
            run(out, {"summary.json": "second"})
        first.publish()
    assert visible(out) == NEW | MINE


def test_a_file_held_open_is_named_and_the_earlier_results_stay_whole(out, monkeypatch):
    replace = Path.replace

    def as_on_windows(source, target):
        if source == out / "figures" / "a.png":
            raise PermissionError(errno.EACCES, "The file is being used by another process", str(source))
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(InputError, match=r"a\.png: it is open in another program, such as QGIS"):
        run(out, NEW)
    assert visible(out) == OLD | MINE


@pytest.mark.parametrize("moves", range(8))
def test_a_run_killed_while_publishing_looks_unfinished_and_is_undone(out, monkeypatch, moves):
    replace, allowed = Path.replace, iter(range(moves))

    def until_killed(source, target):
        if next(allowed, None) is None:
            raise OSError("no more moves, not even to tidy up")
        return replace(source, target)

    with monkeypatch.context() as patch, pytest.raises(InputError):
        patch.setattr(Path, "replace", until_killed)
        run(out, NEW)
    assert moves == 0 or not (out / "summary.json").exists()
    with Workspace(out, "inputs"):
        assert visible(out) == OLD | MINE


def test_a_file_in_place_of_the_folder_is_explained(tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(InputError, match="in the way"):
        run(tmp_path / "out", NEW)
