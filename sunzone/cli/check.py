"""`sunzone check`: what was read, and what looks wrong."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from sunzone.cli.console import err, out, progress_bar, warn
from sunzone.cli.usage import command
from sunzone_base.languages import Lang, languages
from sunzone_base.messages import InputError, phrase

if TYPE_CHECKING:
    from stations.quality.checks.position import Place
    from stations.records import Records
    from sunzone.study import Study


_NEXT = phrase("--out DIR draws each station's record. [quality] in a study file overrules findings.")


@command(phrase("Show what station files hold, and what looks wrong."))
def check(
    paths: Annotated[
        list[Path],
        typer.Argument(
            metavar="PATH...", help=phrase("Station files, folders of them, or a study file.").en, show_default=False
        ),
    ],
    csv: Annotated[
        bool, typer.Option("--csv", help=phrase("Print the monthly normals, in Sunzone's own format.").en)
    ] = False,
    country: Annotated[str | None, typer.Option(help=phrase("Also check positions against this country.").en)] = None,
    boundary: Annotated[
        Path | None, typer.Option(metavar="PATH", help=phrase("Or against the polygons of this file.").en)
    ] = None,
    dem: Annotated[
        list[Path] | None, typer.Option(metavar="PATH", help=phrase("Check elevations against this raster.").en)
    ] = None,
    lang: Annotated[
        str | None, typer.Option(metavar="|".join(languages()), help=phrase("The language of the findings.").en)
    ] = None,
    folder: Annotated[
        Path | None,
        typer.Option(
            "--out", metavar="PATH", help=phrase("Write quality.csv and a picture of each station's record here.").en
        ),
    ] = None,
) -> None:
    from stations.load import load_records
    from sunzone.steps.inputs import read_place

    study = _study(paths, country=country, boundary=boundary, dem=dem or None, lang=lang)
    place = read_place(study)
    if place is None and study.dem:
        raise InputError("--dem needs --country or --boundary, to know which part of it to read.")
    records = load_records(study.stations, study.measurements, study.quality, place)
    _show(records, study.lang, csv)
    if folder:
        _write(records, study, place, folder)
    elif not csv:
        err.print(_NEXT.text(study.lang))


def _study(paths: list[Path], **overrides: object) -> "Study":
    from stations.source import Source
    from sunzone.study_file import load_study

    study_files = [path for path in paths if path.suffix.lower() == ".toml"]
    if len(study_files) > 1:
        raise InputError(
            "Give one study file at a time, not {study_files} and {other_study_files}.",
            study_files=study_files[0],
            other_study_files=study_files[1],
        )
    study = load_study(*study_files, **overrides)
    more = [Source(path=path) for path in paths if path not in study_files]
    if not (more or study.stations or study.measurements):
        raise InputError(
            "{study_files} names no `stations` or `measurements`, so there is nothing to check.",
            study_files=study_files[0],
        )
    return study.model_copy(update={"stations": [*study.stations, *more]})


def _show(records: "Records", lang: Lang, as_csv: bool) -> None:
    from outputs.results.tables import csv_text
    from outputs.text.check_listing import file_lines, finding_lines, normals_table, station_lines
    from sunzone.station_table import without_normals

    sections = {
        phrase("Read"): file_lines(records, lang),
        phrase("Stations, with the means of their months"): ([] if as_csv else station_lines(records, lang)),
        phrase("Findings"): finding_lines(records.findings, lang),
    }
    console = err if as_csv else out
    for title, lines in sections.items():
        if text := "\n".join(f"  {line}" for line in lines):
            console.print(title.text(lang), style="bold")
            console.print(text)
    warn(records.notices, lang)
    if as_csv:
        warn(without_normals(records), lang)
        typer.echo(csv_text(normals_table(records)), nl=False)


def _write(records: "Records", study: "Study", place: "Place | None", folder: Path) -> None:
    from outputs.figures.station_record import save_station_pictures
    from outputs.results.tables import write_table
    from stations.load import load_records

    as_read = load_records(study.stations, study.measurements, study.quality.keeping_everything(), place)
    step = phrase("Drawing the records").text(study.lang)
    try:
        write_table(records.findings, folder / "quality.csv")
        with progress_bar() as show:
            save_station_pictures(as_read, records, study.lang, folder / "records", partial(show, step))
    except OSError as error:
        raise InputError(
            "{filename} cannot be written: {error}. Choose another --out.",
            filename=error.filename or folder,
            error=error,
        ) from None
    err.print(phrase("Written to {folder}", folder=folder).text(study.lang))
