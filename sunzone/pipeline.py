"""A study from its files to its results folder: read, check, complete, zone, rank, validate, map, write."""

from pathlib import Path
from typing import Any

from irradiance.mapping.station_coverage import station_coverage
from outputs.results.folder import Results, open_results
from outputs.results.geopackage import write_geopackage
from outputs.results.tables import Tables, write_table
from outputs.results.workspace import Workspace
from sunzone.reporting import summary, warnings
from sunzone.reporting.provenance import fingerprint, provenance
from sunzone.reporting.tables import ranking_tables, station_tables
from sunzone.steps import validation
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.mapping import Mapping
from sunzone.steps.products import write_products
from sunzone.study import Study
from sunzone.study_file import in_the_studys_language, load_study
from sunzone_base.messages import InputError, phrase
from sunzone_base.progress import Progress, silently

StudyLike = Study | Path | str | None


@in_the_studys_language
def run(study: StudyLike = None, /, *, progress: Progress = silently, **settings: Any) -> Results:
    """Make a whole atlas. `study` and the keywords are those of `load_study`.

    >>> sunzone.run(sunzone.EXAMPLE, resolution="25km", layers="ghi", products="rasters").raster("ghi").exists()
    True
    """
    study = load_study(study, **settings)

    # Read and check: whatever is wrong with the input stops the run here.
    progress(str(phrase("Reading and checking")), 0, 1)
    inputs = read_inputs(study, progress)
    mapping = Mapping.prepare(inputs, study.raster_layers)

    # Complete the stations, zone them, and rank the models in each zone.
    progress(str(phrase("Completing, zoning and ranking")), 0, 1)
    analysis = Analysis(inputs, inputs.climate, inputs.bench())
    job = mapping.job(analysis)
    tables = station_tables(analysis, analysis.radiation) | ranking_tables(analysis)
    coverage = station_coverage(analysis.clear_sky_index, inputs.country, inputs.elevation)
    notices = [*warnings.on_ranking(analysis), *warnings.on_map(analysis, coverage), *mapping.notices]

    origin = provenance(inputs)
    with Workspace(study.out, fingerprint(origin, job.sample())) as workspace:
        # Validate: all of that again, without some stations at a time.
        held_out = validation.hold_out(
            analysis, lambda done, total: progress(str(phrase("Holding stations out")), done, total)
        )
        tables |= {"held_out": held_out, "validation": validation.scores(held_out)}

        # Map: the rasters tile by tile, and their sums by area, and where to build and to measure.
        statistics, plan = mapping.write_atlas(analysis, job, workspace, progress)
        tables |= plan.tables

        # Write. What people hand on is made from the written results alone, and all of it appears at once.
        write_geopackage(workspace.staging / "atlas.gpkg", mapping.vector_layers(analysis, tables) | plan.layers)
        facts = summary.of_study("run", analysis, origin, tables, notices + plan.notices) | {
            "planning": plan.describe()
        }
        facts |= summary.of_grid(analysis, mapping.grid, statistics) | summary.of_atlas(analysis, tables, coverage)
        write_products(_write(tables, facts, workspace), study.products, study.lang, workspace.staging, progress)
        workspace.publish()
    return open_results(study.out)


@in_the_studys_language
def zones(study: StudyLike = None, /, *, progress: Progress = silently, **settings: Any) -> Results:
    """Find the zones only. With a country or a boundary they are mapped too.

    >>> sunzone.zones(stations=sunzone.EXAMPLE.with_name("normals.csv"), zones=2).summary["zoning"]["count"]
    2
    """
    study = load_study(study, **settings)
    progress(str(phrase("Reading and checking")), 0, 1)
    inputs = read_inputs(study, progress)
    analysis = Analysis(inputs, inputs.climate, None)
    tables = station_tables(analysis, analysis.national_radiation)
    mapping = Mapping.prepare(inputs, ["zones", "zoning_index"]) if inputs.boundary else None
    notices = [*inputs.notices, *analysis.zoning.notices, *(analysis.zone_map.notices if mapping else [])]

    origin, out = provenance(inputs), _folder_of_step("zones", study.out)
    with Workspace(out, fingerprint(origin, b"zones")) as workspace:
        facts = summary.of_study("zones", analysis, origin, tables, notices)
        if mapping:
            statistics, by_area = mapping.write_zones(analysis, workspace, progress)
            tables |= by_area
            write_geopackage(workspace.staging / "atlas.gpkg", mapping.vector_layers(analysis, tables))
            facts |= summary.of_grid(analysis, mapping.grid, statistics)
        styles = {"qgis"}.intersection(study.products if mapping else [])
        write_products(_write(tables, facts, workspace), styles, study.lang, workspace.staging, progress)
        workspace.publish()
    return open_results(out)


@in_the_studys_language
def rank(study: StudyLike = None, /, *, progress: Progress = silently, **settings: Any) -> Results:
    """Rank the models only, and draw the bench's figures. Measurements alone are enough.

    >>> ranked = sunzone.rank(sunzone.EXAMPLE, ranking={"models": ["bird_hulstrom", "lacis_hansen"]})
    >>> ranked.summary["zones"][0]["model"]
    'bird_hulstrom'
    """
    from outputs.figures.bench import bench_figures
    from outputs.figures.style import save_drawings

    study = load_study(study, **settings)
    progress(str(phrase("Reading and checking")), 0, 1)
    inputs = read_inputs(study, progress)
    progress(str(phrase("Ranking")), 0, 1)
    analysis = Analysis(inputs, inputs.climate, inputs.bench())
    tables = {"quality": inputs.records.findings} | ranking_tables(analysis)
    notices = warnings.on_ranking(analysis)

    out = _folder_of_step("rank", study.out)
    with Workspace(out, "rank") as workspace:
        _write(tables, summary.of_study("rank", analysis, provenance(inputs), tables, notices), workspace)
        save_drawings(bench_figures(tables, study.lang), workspace.staging / "figures")
        workspace.publish()
    return open_results(out)


def _write(tables: Tables, facts: summary.Summary, workspace: Workspace) -> Results:
    for name, table in tables.items():
        write_table(table, workspace.staging / "tables" / f"{name}.csv")
    summary.write_summary(facts, workspace.staging)
    return open_results(workspace.staging)


def _folder_of_step(command: str, out: Path) -> Path:
    """One step must not wipe out a whole atlas, or another step: it then gets a folder inside."""
    try:
        return out if open_results(out).summary["command"] == command else out / command
    except InputError:
        return out
