"""A real Dask scheduler and two worker processes, on loopback."""

import importlib
import json
import socket
import subprocess
import sys
from types import SimpleNamespace

import distributed
import numpy as np
import pandas as pd
import pytest

import sunzone
from gis.grid import workers
from irradiance.models import catalogue
from tests.sunzone.highlands import write_highlands
from tests.sunzone.rasters import assert_same_rasters

QUICK = {"regions": "none", "towns": "none", "ranking": {"models": ["bird_hulstrom"]}}
LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cluster")

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", "scheduler.json"]
        return subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)

    processes = [start("scheduler", "--port", "0")]
    # Without a nanny, a killed worker stays dead.
    processes += [start("worker", "--no-nanny", "--nthreads", "1", "--local-directory", str(n)) for n in range(2)]
    try:
        with distributed.Client(scheduler_file=folder / "scheduler.json", timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            address = json.loads((folder / "scheduler.json").read_text())["address"]
            yield SimpleNamespace(address=address, workers=processes[1:], client=client)
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(autouse=True)
def own_catalogue(monkeypatch):
    monkeypatch.setattr(catalogue, "_MODELS", dict(catalogue._MODELS))


@pytest.fixture
def study(tmp_path):
    return write_highlands(tmp_path, -5.0, 10.0, width_deg=0.004) | QUICK | {"resolution": "180m", "layers": "ghi"}


def test_a_model_in_a_module_that_the_workers_lack_is_explained(cluster, study, tmp_path, monkeypatch):
    (tmp_path / "only_here.py").write_text("def sky(zenith_deg, air):\n    return 10 * (90 - zenith_deg)\n")
    monkeypatch.syspath_prepend(tmp_path)
    sunzone.register_model("mine", importlib.import_module("only_here").sky)
    with pytest.raises(sunzone.InputError, match=r"cannot load the job \(No module named 'only_here'\)"):
        sunzone.run(**study, models={"clear_sky": "mine"}, scheduler=cluster.address)
    assert not (study["out"] / "summary.json").exists()


def test_workers_with_another_version_are_refused(cluster, monkeypatch):
    monkeypatch.setattr(workers, "__version__", "0.1")
    with pytest.raises(sunzone.InputError, match=f"it has Sunzone {sunzone.__version__}, not 0.1"):
        list(workers.on_cluster(abs, [-1], cluster.address))


def test_the_cluster_gives_the_local_results_also_when_a_worker_is_killed(cluster, study, tmp_path):
    """With terrain, and with a model that exists in this process alone."""
    sunzone.register_model("mine", lambda zenith, air: (1000 + air.elevation_m / 30) * np.cos(np.radians(zenith)))
    study |= {"models": {"clear_sky": {1: "mine"}}, "terrain": True, "layers": "ghi,pvout,slope_gi,ghi_uncertainty"}
    local = sunzone.run(**study)

    def kill_a_worker(step, done, total):
        if step == "Computing tiles" and done == total // 3:
            assert len(cluster.client.nthreads()) == 2
            cluster.workers[0].kill()

    for name, progress in [("whole", lambda *_: None), ("maimed", kill_a_worker)]:
        remote = sunzone.run(**study | {"out": tmp_path / name}, scheduler=cluster.address, progress=progress)
        assert_same_rasters(remote.folder, local.folder)
        pd.testing.assert_frame_equal(remote.table("zones"), local.table("zones"), check_exact=True)
    assert cluster.workers[0].poll() is not None and len(cluster.client.nthreads()) == 1


def test_a_scheduler_that_is_not_there_is_explained(monkeypatch):
    monkeypatch.setattr(workers, "CLUSTER_PATIENCE_S", 1)
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(sunzone.InputError, match="cannot be reached"):
            list(workers.on_cluster(abs, [-1], f"tcp://127.0.0.1:{unheard.getsockname()[1]}"))


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(sunzone.InputError, match="`dask` extra"):
        list(workers.on_cluster(abs, [-1], "unused"))
