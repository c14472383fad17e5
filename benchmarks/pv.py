"""Beam, diffuse, tilted irradiation and PV output, against hourly records and published figures.

    python benchmarks/pv.py [SAMPLES]

Without the folder of real files (the argument, or SUNZONE_SAMPLES), only pvlib's own files and the example are used.
"""

import os
import subprocess
import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import pvlib
import rasterio

from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.decomposition import AllSky, Sunshine, split_ghi
from irradiance.pv.photovoltaic import PvSystem, plane_layers
from sunzone_base.arrays import Array, yearly_mean

KWH_DAY_PER_W = 0.024
PVLIB_DATA = Path(pvlib.__file__).parent / "data"

# Global Solar Atlas (Solargis for the World Bank and ESMAP, 2020), mean of Burkina Faso, kWh/kWp/day
ATLAS_PVOUT_YEAR = 4.570
ATLAS_PVOUT = np.array([4.969, 4.957, 4.638, 4.474, 4.339, 4.113, 4.061, 4.011, 4.499, 4.843, 5.006, 4.958])
# West African Power Pool's station at Dapaong, Togo, October 2021 to October 2022: the year, and DNI by month
DAPAONG_LONLAT = (0.190, 10.892)
DAPAONG_W_M2 = {"ghi": 233, "dni": 152, "dif": 117}
DAPAONG_DNI_W_M2 = np.array([219, 172, 115, 144, 130, 134, 95, 82, 86, 180, 254, 214])


class Record(NamedTuple):
    """Hourly or finer values under pvlib's names, each stamped at the instant it stands for."""

    weather: pd.DataFrame
    site: pvlib.location.Location

    def monthly(self, values: pd.Series) -> Array:
        return values.groupby(values.index.month).mean().reindex(range(1, 13)).to_numpy()[:, None]


def _record(weather: pd.DataFrame, minutes: float, latitude: float, longitude: float, altitude: float) -> Record:
    site = pvlib.location.Location(latitude, longitude, altitude=altitude)
    return Record(weather.shift(freq=pd.Timedelta(minutes=minutes)).dropna(subset=["ghi", "dhi"]), site)


def _tmy3(path: Path) -> Record:
    weather, site = pvlib.iotools.read_tmy3(path)
    return _record(weather, -30, site["latitude"], site["longitude"], site["altitude"])


def pvlib_years() -> dict[str, Record]:
    """Typical years that come with pvlib."""
    miami, site = pvlib.iotools.read_tmy2(PVLIB_DATA / "12839.tm2")
    miami = miami.rename(columns={"GHI": "ghi", "DNI": "dni", "DHI": "dhi", "RHum": "relative_humidity"})
    return {
        "Greensboro, TMY3": _tmy3(PVLIB_DATA / "723170TYA.CSV"),
        "Sand Point, TMY3": _tmy3(PVLIB_DATA / "703165TY.csv"),
        "Miami, TMY2": _record(
            miami.assign(temp_air=miami.DryBulb / 10), 30, site["latitude"], site["longitude"], site["altitude"]
        ),
    }


def sample_years(samples: Path) -> dict[str, Record]:
    """Satellite years. PVGIS's values belong 0.1761 h after the hour in UTC, even in its EPW file."""
    formats = samples / "formats"
    piedmont = (0.1761 * 60, 45, 8, 250)
    epw = pvlib.iotools.read_epw(formats / "tmy_45.000_8.000_2005_2023.epw")[0].tz_localize(None).tz_localize("UTC")
    return {
        "Greensboro, TMY3": _tmy3(formats / "723170TYA.CSV"),
        "Piedmont, PVGIS CSV": _record(
            pvlib.iotools.read_pvgis_tmy(formats / "tmy_45.000_8.000_2005_2023.csv")[0], *piedmont
        ),
        "Piedmont, PVGIS EPW": _record(epw, *piedmont),
        "Colorado, PSM3": _record(
            pvlib.iotools.read_nsrdb_psm4(formats / "test_read_psm3.csv")[0], 0, 40.53, -108.54, 2168
        ),
    }


def measured_months(samples: Path) -> dict[str, Record]:
    """Ground measurements, of less than a year. `sunshine` is the share of each interval with sun."""
    series = samples / "series"
    cape = pd.read_csv(series / "SUN Hour.csv", sep=";", skiprows=[0, 2, 3], index_col=0)
    cape.index = pd.to_datetime(cape.index, dayfirst=True).tz_localize("Etc/GMT-2")
    cape = cape[["SunWM_Avg", "TrackerWM_Avg", "ShadowWM_Avg", "AirTC_Avg", "RH"]].loc["2023-01-01 01:00":"2023-11-29"]
    cape.columns = ["ghi", "dni", "dhi", "temp_air", "relative_humidity"]

    lyngby = pd.read_csv(series / "dtu_2024_06.csv", index_col=0, parse_dates=True).tz_localize("UTC")
    lyngby = lyngby.rename(columns={"GHI": "ghi", "DNI": "dni", "DHI": "dhi", "air_temperature": "temp_air"})

    zermatt = pd.read_csv(series / "ogd-smn_zer_h_recent.csv", sep=";", index_col=1)
    zermatt.index = pd.to_datetime(zermatt.index, dayfirst=True).tz_localize("UTC")
    zermatt = zermatt[["gre000h0", "ods000h0", "tre200h0", "ure200h0", "sre000h0"]].iloc[1:]
    zermatt.columns = ["ghi", "dhi", "temp_air", "relative_humidity", "sunshine"]
    return {
        "Stellenbosch": _consistent_days(_record(cape, -30, -33.9281, 18.8654, 119)),
        "Lyngby": _record(lyngby.assign(sunshine=(lyngby.dni > 120) * 1.0), 0, 55.79064, 12.52505, 50),
        "Zermatt": _record(zermatt.assign(dni=np.nan, sunshine=zermatt.sunshine / 60), -30, 46.0293, 7.7524, 1638),
    }


def _consistent_days(record: Record) -> Record:
    """Without the days on which beam and diffuse miss the global by a tenth: one of the sensors has failed."""
    weather = record.weather
    cos_zenith = np.cos(np.radians(record.site.get_solarposition(weather.index).zenith)).clip(0)
    days = weather.assign(parts=weather.dni * cos_zenith + weather.dhi).groupby(weather.index.date)
    return record._replace(weather=weather[(days.parts.transform("sum") / days.ghi.transform("sum")).between(0.9, 1.1)])


def monthly_air(record: Record) -> Atmosphere:
    weather, site = record
    bounds = (site.longitude - 1, site.latitude - 1, site.longitude + 1, site.latitude + 1)
    return Climatology.load(AtmosphereSettings(), bounds).monthly(
        *np.array([[site.longitude], [site.latitude], [site.altitude]], float),
        np.nan_to_num(record.monthly(weather.temp_air), nan=10),
        np.nan_to_num(record.monthly(weather.relative_humidity), nan=60),
    )


def monthly_sky(record: Record, *, with_sunshine: bool = False) -> AllSky:
    """Sunzone's split, given only monthly means of GHI, temperature and humidity."""
    weather, sunshine = record.weather, None
    if with_sunshine:
        by_day = record.monthly(record.site.get_solarposition(weather.index).zenith < 90)
        sunshine = Sunshine(record.monthly(weather.sunshine) / by_day, measured=1.0)
    return split_ghi(record.monthly(weather.ghi) * KWH_DAY_PER_W, monthly_air(record), sunshine)


def hourly_plane(record: Record, tilt_deg: float, sky_model: str = "perez") -> dict[str, Array]:
    """Monthly `gti` and `pvout` of the default system, by pvlib from every hour's three components."""
    weather, site = record
    sun = site.get_solarposition(weather.index)
    geometry = (tilt_deg, 180 if site.latitude > 0 else 0, sun.apparent_zenith, sun.azimuth)
    dni_extra = pvlib.irradiance.get_extra_radiation(weather.index)
    plane = pvlib.irradiance.get_total_irradiance(
        *geometry, weather.dni, weather.ghi, weather.dhi, dni_extra, albedo=0.2, model=sky_model
    ).fillna(0)
    diffuse_iam = pvlib.iam.martin_ruiz_diffuse(tilt_deg)
    effective = plane.poa_direct * pvlib.iam.martin_ruiz(pvlib.irradiance.aoi(*geometry))
    effective += plane.poa_sky_diffuse * diffuse_iam["sky"] + plane.poa_ground_diffuse * diffuse_iam["ground"]
    temp_cell = pvlib.temperature.ross(plane.poa_global, weather.temp_air, noct=45)
    power_w = pvlib.pvsystem.pvwatts_dc(effective, temp_cell, 1000, -0.0045) * (1 - 0.035) * (1 - 0.075)
    return {"gti": record.monthly(plane.poa_global) * KWH_DAY_PER_W, "pvout": record.monthly(power_w) * KWH_DAY_PER_W}


def monthly_plane(record: Record, system: PvSystem, *, own_beam: bool = False) -> dict[str, Array]:
    """Sunzone's layers from monthly means. With `own_beam`, the record's diffuse replaces Sunzone's split."""
    weather, sky = record.weather, monthly_sky(record)
    if own_beam:
        dif = record.monthly(weather.dhi) * KWH_DAY_PER_W
        dni = sky.dni_kwh_m2_day * (sky.ghi_kwh_m2_day - dif) / (sky.ghi_kwh_m2_day - sky.dif_kwh_m2_day)
        sky = replace(sky, dni_kwh_m2_day=dni, dif_kwh_m2_day=dif)
    days = weather.temp_air.groupby(weather.index.normalize())
    return plane_layers(sky, monthly_air(record), record.monthly(days.max() - days.min()), system)


def errors_pct(estimated: Array, reference: Array) -> tuple[float, float]:
    """The bias over all months, and the root mean square of the months' errors, over the reference's mean."""
    known = np.isfinite(reference)
    if not known.any():
        return np.nan, np.nan
    error = 100 * (estimated - reference)[known] / reference[known].mean()
    return float(error.mean()), float(np.sqrt(np.mean(error**2)))


def split_errors_pct(record: Record, *, with_sunshine: bool = False) -> dict[str, tuple[float, float]]:
    sky = monthly_sky(record, with_sunshine=with_sunshine)
    return {
        "dni": errors_pct(sky.dni_kwh_m2_day, record.monthly(record.weather.dni) * KWH_DAY_PER_W),
        "dif": errors_pct(sky.dif_kwh_m2_day, record.monthly(record.weather.dhi) * KWH_DAY_PER_W),
    }


def burkina_errors_pct(results: Path) -> dict[str, Array]:
    """The example's rasters against the Atlas's national PV output, and against Dapaong in the nearest cell."""
    with rasterio.open(results / "rasters" / "pvout_monthly.tif") as raster:
        monthly = raster.read(masked=True).filled(np.nan).astype(float)
        rows, columns = np.nonzero(np.isfinite(monthly[0]))
        longitude, latitude = map(np.array, raster.xy(rows, columns))
    pvout = np.average(monthly[:, rows, columns], axis=1, weights=np.cos(np.radians(latitude)))
    nearest = np.hypot(longitude - DAPAONG_LONLAT[0], latitude - DAPAONG_LONLAT[1]).argmin()
    ratios = {"pvout_year": yearly_mean(pvout[:, None])[0] / ATLAS_PVOUT_YEAR, "pvout_months": pvout / ATLAS_PVOUT}
    for layer, measured_w_m2 in DAPAONG_W_M2.items():
        with rasterio.open(results / "rasters" / f"{layer}.tif") as raster:
            ratios[f"dapaong_{layer}"] = raster.read(1)[rows[nearest], columns[nearest]] / KWH_DAY_PER_W / measured_w_m2
    with rasterio.open(results / "rasters" / "dni_monthly.tif") as raster:
        dni_w_m2 = raster.read()[:, rows[nearest], columns[nearest]] / KWH_DAY_PER_W
    ratios["dapaong_dni_months"] = dni_w_m2 / DAPAONG_DNI_W_M2
    return {name: 100 * (ratio - 1) for name, ratio in ratios.items()}


def run_example(results: Path, resolution: str) -> None:
    options = ["--resolution", resolution, "--products", "rasters", "--out", str(results)]
    subprocess.run([sys.executable, "-m", "sunzone", "demo", *options], check=True, capture_output=True)


def _print_row(name: str, errors: dict[str, tuple[float, float]], end: str = "") -> None:
    print(f"  {name:28}", *(f"{layer} {bias:+5.1f} ({rms:4.1f})  " for layer, (bias, rms) in errors.items()), end)


def _print_plane(name: str, record: Record, sky_model: str, own_beam: bool) -> None:
    layers = monthly_plane(record, PvSystem(), own_beam=own_beam)
    tilt_deg = float(layers["opta"][0])
    hourly = hourly_plane(record, tilt_deg, sky_model)
    tilts = range(round(tilt_deg) - 4, round(tilt_deg) + 5)
    best_deg = tilts[np.argmax([hourly_plane(record, tilt, sky_model)["gti"].mean() for tilt in tilts])]
    worst_pct = max(100 * (layers["gti"] / hourly["gti"] - 1).ravel(), key=abs)
    errors = {layer: errors_pct(layers[layer], hourly[layer]) for layer in hourly}
    _print_row(name, errors, f"worst month of gti {worst_pct:+5.1f}   tilt {tilt_deg:.1f} (hourly {best_deg})")


def main(samples: str | None) -> None:
    years = pvlib_years() | (sample_years(Path(samples)) if samples else {})
    print("Beam and diffuse from monthly GHI: bias (monthly RMSE), %")
    for name, record in (years | (measured_months(Path(samples)) if samples else {})).items():
        _print_row(name, split_errors_pct(record))
        if "sunshine" in record.weather:
            _print_row(f"{name}, with sunshine", split_errors_pct(record, with_sunshine=True))

    for title, sky_model, own_beam in (
        ("Perez, from monthly GHI", "perez", False),
        ("Perez, from monthly GHI and diffuse", "perez", True),
        ("Hay and Davies, from monthly GHI", "haydavies", False),
    ):
        print(f"At the optimum tilt, against pvlib hour by hour with {title}: bias (monthly RMSE), %")
        for name, record in years.items():
            _print_plane(name, record, sky_model, own_beam)

    print("The example, against the Global Solar Atlas and Dapaong, %")
    with tempfile.TemporaryDirectory() as folder:
        run_example(Path(folder), "2km")
        for name, error in burkina_errors_pct(Path(folder)).items():
            print(f"  {name:28}", *(f"{value:+.1f}" for value in np.atleast_1d(error)))


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else os.environ.get("SUNZONE_SAMPLES"))
