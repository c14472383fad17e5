"""`sunzone site`: one place."""

from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Argument, Option

from sunzone.cli.console import err, out, warn
from sunzone.cli.usage import command
from sunzone_base.languages import Lang, languages
from sunzone_base.messages import format_number, known_language, phrase

if TYPE_CHECKING:
    import pandas as pd


class Shown(StrEnum):
    months = "months"
    hours = "hours"
    transmittance = "transmittance"
    spectrum = "spectrum"


_UNITS = {
    Shown.months: phrase("kWh/m²/day; N to NW are walls"),
    Shown.hours: phrase("W/m² at true solar time; N to NW are walls"),
    Shown.transmittance: phrase("Transmittances of a cloudless sky, by Bird & Hulstrom"),
    Shown.spectrum: phrase("W/m²/nm under a cloudless sky"),
}
_NARROWEST_TERMINAL = 80
_ONLY_IN_CSV = "day_|extraterrestrial|utc_|zenith|azimuth|tilted_(beam|sky|ground)"


def _print_table(table: "pd.DataFrame", shown: Shown, lang: Lang) -> None:
    from outputs.text.site_headings import short_heading
    from sunzone_base.arrays import yearly_mean

    if shown == Shown.hours:
        table = table[table["zenith_deg"] < 90]
    if table.empty:
        out.print(short_heading("polar_night", lang))
        return
    columns = []
    for name in table.filter(regex=f"^(?!{_ONLY_IN_CSV})"):
        spec = {Shown.months: ".2f", Shown.hours: ".0f"}.get(shown, ".3f")
        spec = "g" if name in ("month", "solar_hour", "wavelength_nm") else spec
        cells = [short_heading(name, lang), *(format_number(value, spec, lang) for value in table[name])]
        if shown == Shown.months and len(table) == 12:
            year = format_number(yearly_mean(table[[name]].to_numpy()).item(), spec, lang)
            cells.append(short_heading("year", lang) if name == "month" else year)
        columns.append([cell.rjust(max(map(len, cells))) for cell in cells])
    out.print(_UNITS[shown].text(lang))
    rows = list(zip(*columns, strict=True))
    gap = "  " if len("  ".join(rows[0])) <= _NARROWEST_TERMINAL else " "
    out.print("\n".join(map(gap.join, rows)))


@command(phrase("One place: months, hours, facades, transmittances and spectrum."), negative_numbers=True)
def site(
    context: typer.Context,
    latitude: Annotated[str, Argument(help=phrase("Degrees; south is negative.").en)],
    longitude: Annotated[str, Argument(help=phrase("Degrees; west is negative.").en)],
    show: Annotated[
        Shown, Option(metavar="|".join(Shown), help=phrase("The table to print; months and hours hold the facades.").en)
    ] = Shown.months,
    csv: Annotated[bool, Option("--csv", help=phrase("Print the table as CSV, with all its columns.").en)] = False,
    folder: Annotated[
        Path | None, Option("--out", metavar="PATH", help=phrase("Write all tables and a figure in this folder.").en)
    ] = None,
    lang: Annotated[
        str, Option(metavar="|".join(languages()), help=phrase("Language of the table and the figure.").en)
    ] = "en",
    atlas: Annotated[
        Path | None, Option(metavar="PATH", help=phrase("A results folder: use its clouds, not a clear sky.").en)
    ] = None,
    model: Annotated[str | None, Option(help=phrase("Clear-sky model; bird_hulstrom by default.").en)] = None,
    spectral_model: Annotated[str | None, Option(help=phrase("bird_riordan_spectrl2 (default) or leckner.").en)] = None,
    month: Annotated[int | None, Option(metavar="N", help=phrase("Hours of this month only, 1 to 12.").en)] = None,
    date: Annotated[str | None, Option(help=phrase("A date, as 2024-06-21, in place of average days.").en)] = None,
    hour: Annotated[
        float | None, Option(metavar="X", help=phrase("True solar time of the spectrum; 12 by default.").en)
    ] = None,
    tilt_deg: Annotated[
        float | None, Option("--tilt", metavar="X", help=phrase("Degrees from the horizontal.").en)
    ] = None,
    azimuth_deg: Annotated[
        float | None,
        Option("--azimuth", metavar="X", help=phrase("Clockwise from north; faces the equator by default.").en),
    ] = None,
    tilted_model: Annotated[
        str | None,
        Option(help=phrase("isotropic, circumsolar, hay_davies or perez. Default: isotropic; perez with an atlas.").en),
    ] = None,
    albedo: Annotated[float | None, Option(metavar="X", help=phrase("Of the ground; 0.2 by default.").en)] = None,
    elevation_m: Annotated[
        float | None, Option("--elevation", metavar="X", help=phrase("Metres; pvlib's by default.").en)
    ] = None,
    temp_air_c: Annotated[float | None, Option("--temperature", metavar="X", help=phrase("Mean, in °C.").en)] = None,
    rh_pct: Annotated[
        float | None, Option("--humidity", metavar="X", help=phrase("Mean relative humidity, in %.").en)
    ] = None,
    linke_turbidity: Annotated[
        float | None, Option(metavar="X", help=phrase("In place of pvlib's climatology.").en)
    ] = None,
    aod550: Annotated[
        float | None, Option(metavar="X", help=phrase("Aerosol depth at 550 nm, in place of turbidity.").en)
    ] = None,
    angstrom_alpha: Annotated[
        float | None, Option(metavar="X", help=phrase("1.3 by default; about 0.3 for dust.").en)
    ] = None,
) -> None:
    from outputs.results.tables import csv_text
    from sunzone.one_place import site as study_site

    known_language(lang)
    found = study_site(**{k: v for k, v in context.params.items() if k not in ("show", "csv", "folder", "lang")})
    warn(found.notices, lang)
    if folder:
        found.save(folder, lang)
        err.print(f"{phrase('Tables and figure are in').text(lang)} {folder}")
    (err if csv else out).print(found.description.text(lang))
    if csv:
        typer.echo(csv_text(getattr(found, show)), nl=False)
    else:
        _print_table(getattr(found, show), show, lang)
