"""One place: its months, hours, facades, transmittances and spectrum."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pandas as pd

from irradiance.site.request import parse_request
from irradiance.site.tables import site_tables
from outputs.results.point import read_atlas_point
from outputs.results.tables import write_table
from outputs.text.site_description import describe, on_unconfirmed
from sunzone_base.languages import Lang
from sunzone_base.messages import InputError, Notice, Phrase

TABLES = ("months", "hours", "transmittance", "spectrum")


@dataclass(frozen=True)
class Site:
    """Tables for the average day of each month, or for one date. Hours are true solar time.

    months          daily totals: GHI, DNI, diffuse, the tilted plane if one was asked for, and eight facades
    curves          the same in W/m² every five minutes, with the sun and each transmittance
    spectrum        the cloudless spectrum at the hour asked for

    >>> len(sunzone.site(12.37, -1.53, month=6).hours)
    24
    """

    months: pd.DataFrame
    curves: pd.DataFrame
    spectrum: pd.DataFrame
    description: Phrase
    notices: list[Notice]

    @property
    def hours(self) -> pd.DataFrame:
        """Irradiance on each whole hour."""
        hourly = self.curves[self.curves["solar_hour"] % 1 == 0]
        return hourly.filter(regex="^(?!transmittance_)").reset_index(drop=True)

    @property
    def transmittance(self) -> pd.DataFrame:
        """The share of the beam that each constituent of a cloudless sky lets through, on each hour of daylight."""
        hourly = self.curves[(self.curves["solar_hour"] % 1 == 0) & (self.curves["zenith_deg"] < 90)]
        table = hourly.filter(regex="^(month|solar_hour|zenith_deg|transmittance_.*)$")
        return table.rename(columns=lambda name: name.removeprefix("transmittance_")).reset_index(drop=True)

    def save(self, folder: Path | str, lang: Lang = "en") -> None:
        """Write site_NAME.csv for each table, and the figure as site.png and site.svg."""
        from outputs.figures.site import site_figures
        from outputs.figures.style import save_drawings

        try:
            for name in TABLES:
                write_table(getattr(self, name), Path(folder) / f"site_{name}.csv")
            save_drawings(site_figures(self.months, self.curves, self.spectrum, self.description, lang), Path(folder))
        except OSError as error:
            raise InputError(
                "Cannot write in {folder} ({error}). Close its files, or name another folder.",
                folder=folder,
                error=error,
            ) from None


def site(latitude: float, longitude: float, **options: Any) -> Site:
    """The sun at one place: under a clear sky, or with the clouds of a finished atlas.

    atlas                       a results folder; without one the sky is cloudless
    month, date                 one month's average day, or a date; by default all twelve average days
    tilt_deg, azimuth_deg       a plane; azimuth runs clockwise from north, and by default faces the equator
    model, tilted_model, spectral_model     names from the catalogue; planes are isotropic, or Perez's with an atlas
    hour                        true solar time of the spectrum, 12 by default
    elevation_m, temp_air_c, rh_pct, linke_turbidity, aod550, angstrom_alpha, albedo     in place of climatologies

    >>> december = sunzone.site(12.37, -1.53, tilt_deg=15).months.iloc[11]
    >>> bool(december["tilted_kwh_m2_day"] > december["ghi_kwh_m2_day"])
    True
    """
    request = parse_request(latitude=latitude, longitude=longitude, **options)
    used = request.models
    atlas = read_atlas_point(request.atlas, request.latitude, request.longitude) if request.atlas else None
    found = site_tables(request, atlas)
    description = describe(request, found.elevation_m, used["clear_sky"], used["tilted"])
    notices = [*found.notices, *(atlas.notices if atlas else []), *on_unconfirmed(used.values())]
    return Site(found.months, found.curves, found.spectrum, description, notices)
