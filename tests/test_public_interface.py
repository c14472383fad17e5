"""What users' programs rely on. public_interface.toml may gain entries, but never lose one."""

import dataclasses
import inspect
import tomllib
from pathlib import Path

import pytest
import typer

import sunzone
from sunzone.cli import app
from sunzone.study_file import study_keys

PINNED = tomllib.loads(Path(__file__).with_name("public_interface.toml").read_text(encoding="utf-8"))


def pinned(section):
    return {name: set(words.split()) for name, words in PINNED[section].items()}


def commands():
    return {
        name: {option for parameter in command.params for option in (*parameter.opts, *parameter.secondary_opts)}
        for name, command in typer.main.get_command(app).commands.items()
    }


def study_tables():
    tables = {}
    for *table, key in study_keys():
        tables.setdefault(".".join(table) or "top", set()).add(key)
    return tables


def members(thing):
    if dataclasses.is_dataclass(thing):
        return {name for name in (*thing.__dataclass_fields__, *vars(thing)) if not name.startswith("_")}
    return set(inspect.signature(thing).parameters) if inspect.isfunction(thing) else set()


def python_names():
    return {name: members(getattr(sunzone, name)) for name in sunzone.__all__}


def files(results):
    names = {}
    for path in results.folder.rglob("*.*"):
        if path.is_file() and path.parent.name != ".sunzone":
            names.setdefault("top" if path.parent == results.folder else path.parent.name, set()).add(path.name)
    return names


def columns(results):
    tables = {path.stem: set(results.table(path.stem)) for path in results.folder.glob("tables/*.csv")}
    layers = {
        f"atlas.gpkg {name}": set(results.features(name))
        for name in ("zones", "stations", "boundary", "regions", "sites", "next_stations")
    }
    # The layers repeat their tables' columns.
    assert all(
        layers[f"atlas.gpkg {name}"] >= tables[name]
        for name in ("zones", "stations", "regions", "sites", "next_stations")
    )
    return tables | {"atlas.gpkg boundary": layers["atlas.gpkg boundary"]}


def summary_keys(results):
    summary = results.summary
    tables = {
        key: set(summary[key])
        for key in (
            "country",
            "grid",
            "headline",
            "validation",
            "zoning",
            "error_terms",
            "background",
            "planning",
            "land",
        )
    }
    lists = {key: set(summary[key][0]) for key in ("zones", "warnings", "inputs")}
    return {"top": set(summary), "layers": set(summary["layers"]["ghi"])} | tables | lists


def catalogue():
    return {
        kind: {model.name for model in sunzone.models(kind)} for kind in ("clear_sky", "monthly", "spectral", "tilted")
    }


@pytest.mark.parametrize("found", [commands, study_tables, python_names, catalogue])
def test_what_users_write_is_as_pinned(found):
    assert found() == pinned(found.__name__)


@pytest.mark.parametrize("found", [files, columns, summary_keys])
def test_what_a_run_writes_is_as_pinned(found, demo_results):
    assert found(demo_results) == pinned(found.__name__)


def test_what_power_lines_add_is_as_pinned(hostile_results):
    layers = {
        f"atlas.gpkg {name}": set(hostile_results.features(name)) for name in ("power_lines", "substations", "towns")
    }
    rasters = files(hostile_results)["rasters"] - pinned("files")["rasters"]
    assert layers | {"rasters": rasters} == pinned("with_power_lines")
