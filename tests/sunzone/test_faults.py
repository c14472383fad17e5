"""The command itself is interrupted, killed and starved of disk, over earlier results and a user's own files."""

import hashlib
import shutil
import signal
import subprocess
import sys

import pytest
import rasterio.shutil

import sunzone
from sunzone.cli import app
from tests.sunzone.highlands import write_highlands
from tests.sunzone.rasters import assert_same_rasters

resource = pytest.importorskip("resource", reason="signals and limits of Unix")

COMMAND = ["demo", "--layers", "ghi", "--products", "rasters", "--resolution", "500m"]


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    out = tmp_path_factory.mktemp("finished")
    app([*COMMAND, "--out", str(out)], standalone_mode=False)
    return out


@pytest.fixture
def out(finished, tmp_path):
    shutil.copytree(finished, tmp_path / "out")
    (tmp_path / "out" / "rasters" / "my own.tif").write_text("mine")
    return tmp_path / "out"


def visible(folder):
    files = [path for path in folder.rglob("*") if path.is_file() and ".sunzone" not in path.parts]
    return {path: (hashlib.sha256(path.read_bytes()).digest(), path.stat().st_mtime_ns) for path in files}


def start(out, until, **options):
    """The command, once it has said that it is at a step."""
    command = [sys.executable, "-m", "sunzone", *COMMAND, "--out", out]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, **options)
    assert any(line.startswith(until) for line in process.stderr)
    return process


def steps_of_a_run(*study, **settings):
    steps = set()
    sunzone.run(*study, **settings, progress=lambda step, done, total: steps.add(step))
    return steps


def test_ctrl_c_ends_quietly_and_changes_nothing(out):
    before = visible(out)
    # A shell's background job, such as a test run, inherits an order to ignore Ctrl-C.
    process = start(out, "Computing tiles", preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
    process.send_signal(signal.SIGINT)
    assert "Traceback" not in process.communicate()[1] and process.returncode == 130
    assert visible(out) == before


def test_a_second_run_is_refused_and_after_kill_9_it_resumes(out, finished):
    before, again = visible(out), {"layers": "ghi", "products": "rasters", "resolution": "500m", "out": out}
    process = start(out, "Writing GeoTIFFs")
    try:
        process.send_signal(signal.SIGSTOP)
        with pytest.raises(sunzone.InputError, match="Another Sunzone run"):
            sunzone.run(sunzone.EXAMPLE, **again)
    finally:
        process.kill()
        process.communicate()
    assert visible(out) == before
    assert "Reprise à partir des tuiles achevées" in steps_of_a_run(sunzone.EXAMPLE, **again, workers=1, lang="fr")
    (out / "rasters" / "my own.tif").unlink()
    assert_same_rasters(out, finished)
    assert not (out / ".sunzone" / "tiles").exists()


def test_a_disk_that_takes_no_more_is_explained_and_changes_nothing(out):
    before = visible(out)
    process = start(out, "Computing tiles", preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2**21,) * 2))
    message = process.communicate()[1]
    assert process.returncode == 2 and "earlier results are unchanged" in message and "Traceback" not in message
    assert visible(out) == before


@pytest.mark.parametrize("change", ["nothing", "a station", "a part of the DEM's mosaic"])
def test_tiles_are_reused_only_while_the_inputs_stay_the_same(tmp_path, change):
    study = write_highlands(tmp_path, -5.0, 10.0) | {"layers": "ghi", "dem": tmp_path / "mosaic.vrt"}
    rasterio.shutil.copy(tmp_path / "dem.tif", study["dem"], driver="VRT")

    def interrupt(step, done, total):
        if step == "Writing GeoTIFFs":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        sunzone.run(**study, progress=interrupt)
    if change == "a station":
        study["stations"].write_text(study["stations"].read_text().replace("S3,", "Three,"))
    elif change != "nothing":
        with rasterio.open(tmp_path / "dem.tif", "r+") as dem:
            dem.write(dem.read() + 1)
    assert ("Resuming from finished tiles" in steps_of_a_run(**study)) == (change == "nothing")
