"""The commands that work on a study: demo, init, run, zones, rank and render."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import sunzone
from sunzone.cli.console import out, progress_bar, warn
from sunzone.cli.usage import command
from sunzone.example_files import EXAMPLE, copy_example
from sunzone_base.languages import languages
from sunzone_base.memory import importing_for_good
from sunzone_base.messages import notice, phrase, verbatim

_Lang = Annotated[
    str | None,
    Option(metavar="|".join(languages()), help=phrase("Language of the messages, the map and the report.").en),
]

# Every option is a key of the study file, and overrides it.
_OPTIONS = {
    "study": Annotated[
        Path | None, Argument(metavar="STUDY.toml", help=phrase("A study file. Options override it.").en)
    ],
    "stations": Annotated[
        list[Path] | None, Option(metavar="PATH", help=phrase("Station records: file or folder. Repeatable.").en)
    ],
    "measurements": Annotated[
        list[Path] | None, Option(metavar="PATH", help=phrase("Hourly or finer irradiance. Repeatable.").en)
    ],
    "background": Annotated[
        list[str] | None,
        Option(metavar="PATH", help=phrase("Your own grid; or builtin (default), none or power. Repeatable.").en),
    ],
    "country": Annotated[str | None, Option(metavar="NAME|ISO3", help=phrase("The country, in English or French.").en)],
    "boundary": Annotated[
        Path | None, Option(metavar="FILE", help=phrase("Your own outline, in place of a country.").en)
    ],
    "dem": Annotated[
        list[Path] | None, Option(metavar="PATH", help=phrase("Elevation in metres: file or tiles. Repeatable.").en)
    ],
    "regions": Annotated[str | None, Option(metavar="FILE", help=phrase("Your own regions; or builtin or none.").en)],
    "towns": Annotated[str | None, Option(metavar="FILE", help=phrase("Your own towns; or builtin or none.").en)],
    "power_lines": Annotated[
        Path | None, Option(metavar="FILE", help=phrase("Power lines or substations, to rank sites on cost.").en)
    ],
    "resolution": Annotated[
        str | None, Option(metavar="SIZE", help=phrase("Cell size: 1km (default), 250m, 30s, 0.01deg.").en)
    ],
    "crs": Annotated[str | None, Option(metavar="EPSG:n", help=phrase("The grid's CRS. Default: EPSG:4326.").en)],
    "zones": Annotated[str | None, Option(metavar="N|auto", help=phrase("The number of zones. Default: auto.").en)],
    "statistic": Annotated[
        str | None, Option(metavar="NAME", help=phrase("What ranks models: nmae (default), rmse, r...").en)
    ],
    "calibrate": Annotated[
        bool | None, Option("--calibrate/--no-calibrate", help=phrase("Also try fitted turbidity.").en)
    ],
    "terrain": Annotated[bool | None, Option("--terrain/--no-terrain", help=phrase("Shade by the DEM's horizons.").en)],
    "layers": Annotated[
        str | None,
        Option(
            metavar="LIST",
            help=phrase(
                "From ghi, dni, dif, gti, pvout, clearsky_ghi, opta, ghi_uncertainty, ghi_adjustment, "
                "slope_gi, eligible. Default: all."
            ).en,
        ),
    ],
    "products": Annotated[
        str | None, Option(metavar="LIST", help=phrase("From rasters,qgis,map,report,docx. Default: all but docx.").en)
    ],
    "lang": _Lang,
    "workers": Annotated[
        int | None, Option(metavar="N", help=phrase("Tiles worked on at once. Default: every core on a large grid.").en)
    ],
    "scheduler": Annotated[
        str | None, Option(metavar="ADDRESS", help=phrase("Send the tiles to a Dask scheduler.").en)
    ],
    "out": Annotated[Path | None, Option(metavar="DIR", help=phrase("The results folder. Default: results.").en)],
}


def _with_options(*, without: str = "") -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Typer reads a command's options from its signature. This gives four commands the same one."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        options = {name: annotation for name, annotation in _OPTIONS.items() if name not in without.split()}
        keyword = inspect.Parameter.KEYWORD_ONLY
        parameters = [inspect.Parameter(name, keyword, default=None, annotation=kind) for name, kind in options.items()]
        vars(command)["__signature__"] = inspect.Signature(parameters)
        command.__annotations__ = options
        return command

    return decorate


def _carry_out(step: str, study: Path | None, **options: Any) -> None:
    ranking = {key: value for key in ("statistic", "calibrate") if (value := options.pop(key, None)) is not None}
    # An option that was not given is None, or an empty list.
    settings = {key: value for key, value in options.items() if value != []} | {"ranking": ranking}
    with importing_for_good():
        carry_out = getattr(sunzone, step)
    with progress_bar() as progress:
        results = carry_out(study, progress=progress, **settings)
    from outputs.terminal.recap import recap_lines

    out.print("\n".join(recap_lines(results)))
    stored = results.summary["warnings"]
    warn([notice(each["code"], verbatim(each)) for each in stored], results.summary["settings"]["lang"])


@command(phrase("Make the example atlas of Burkina Faso, offline."))
@_with_options(without="study")
def demo(**options: Any) -> None:
    _carry_out("run", EXAMPLE, **options)


@command(phrase("Write a commented study file and the example's tables, to edit."))
def init(folder: Annotated[Path, Argument(metavar="DIR", help=phrase("A new folder.").en)]) -> None:
    for path in copy_example(folder):
        out.print(str(path))
    out.print(str(phrase("Edit these, then: sunzone run {study}", study=folder / EXAMPLE.name)))


@command(phrase("Make an atlas: GeoTIFFs, QGIS project, web map and report."))
@_with_options()
def run(**options: Any) -> None:
    _carry_out("run", **options)


@command(phrase("Find the climatic zones only. Takes the options of run; a country is optional."))
@_with_options()
def zones(**options: Any) -> None:
    _carry_out("zones", **options)


@command(phrase("Rank the models only. Takes the options of run; measurements alone are enough."))
@_with_options()
def rank(**options: Any) -> None:
    _carry_out("rank", **options)


@command(phrase("Remake a finished atlas's QGIS project, web map and report."))
def render(
    folder: Annotated[Path, Argument(metavar="DIR", help=phrase("The results folder of a run.").en)],
    lang: _Lang = None,
    products: Annotated[str, Option(metavar="LIST", help=phrase("From qgis,map,report,docx.").en)] = "qgis,map,report",
) -> None:
    with progress_bar() as progress:
        sunzone.render(folder, lang=lang, products=products, progress=progress)
    out.print(str(folder))


@command(phrase("Write the plugin that puts Sunzone in QGIS's Processing toolbox."))
def qgis_plugin(
    path: Annotated[Path, Option("--out", metavar="FILE", help=phrase("Default: sunzone.zip.").en)] = Path(
        "sunzone.zip"
    ),
) -> None:
    from outputs.qgis.plugin_zip import write_plugin

    write_plugin(path, sunzone.__version__)
    out.print(str(phrase("Wrote {path}. In QGIS: Plugins > Manage and Install Plugins > Install from ZIP.", path=path)))
