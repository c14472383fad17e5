"""Series and sites for the bench, built without the readers."""

from pathlib import Path

import numpy as np
import pandas as pd
import pvlib

from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology
from irradiance.ranking.bench import BenchSites, prepare
from irradiance.ranking.settings import RankingSettings

EXAMPLE = Path(__file__).parents[3] / "sunzone" / "example"
SEASONS = {"dry": [10, 11, 12, 1, 2, 3, 4, 5], "rainy": [6, 7, 8, 9]}


def as_series(rows, interval_s, clear=False):
    return rows.assign(interval_s=interval_s, declared_clear=clear, radiation_origin="measured")


def twelve_days():
    rows = pd.read_csv(EXAMPLE / "measurements.csv")
    return as_series(rows.assign(time=pd.to_datetime(rows["time"], utc=True)), 3600, clear=True)


def burkina_sites():
    """The ten stations, with all-sky means by FAO's Ångström-Prescott."""
    normals = pd.read_csv(EXAMPLE / "normals.csv")
    table = normals.pivot(index="month", columns="station")
    latitude, days = table["latitude"].to_numpy()[0], sun.KLEIN_DAYS[:, None]
    fraction = table["sunshine_h_day"].to_numpy() / sun.day_length_h(latitude, days)
    return BenchSites(
        list(table["latitude"].columns),
        table["longitude"].to_numpy()[0],
        latitude,
        table["elevation_m"].to_numpy(float)[0],
        (table["tmax_c"] + table["tmin_c"]).to_numpy() / 2,
        table["rh_pct"].to_numpy(),
        (0.25 + 0.5 * fraction) * sun.extraterrestrial_kwh_m2_day(latitude, days),
    )


def sites_at(names, latitude, longitude, elevation_m, allsky=np.nan):
    """Stations that share one position and have no normals of weather."""
    unknown = np.full((12, len(names)), np.nan)
    position = (np.full(len(names), float(value)) for value in (longitude, latitude, elevation_m))
    return BenchSites(list(names), *position, unknown, unknown, np.broadcast_to(np.c_[allsky], unknown.shape))


def run_bench(series, sites, atmosphere=None, **settings):
    bounds = sites.longitude_deg.min(), sites.latitude_deg.min(), sites.longitude_deg.max(), sites.latitude_deg.max()
    return prepare(
        series, sites, Climatology.load(AtmosphereSettings(**atmosphere or {}), bounds), RankingSettings(**settings)
    )


def pvlib_clear_sky(times, latitude, longitude, linke):
    """Ineichen's sky at sea level by pvlib alone, as a series' columns."""
    extra = pvlib.irradiance.get_extra_radiation(times, 1367)
    sky = pvlib.location.Location(latitude, longitude, altitude=0).get_clearsky(
        times, linke_turbidity=linke, dni_extra=extra
    )
    return sky.add_suffix("_w_m2").rename_axis("time").reset_index()


def stellenbosch(samples):
    rows = pd.read_csv(samples / "series" / "SUN Hour.csv", sep=";", skiprows=[0, 2, 3], encoding="utf-8-sig")
    names = {
        "SunWM_Avg": "ghi_w_m2",
        "TrackerWM_Avg": "dni_w_m2",
        "ShadowWM_Avg": "dhi_w_m2",
        "AirTC_Avg": "temp_air_c",
        "RH": "rh_pct",
    }
    time = pd.to_datetime(rows["TmStamp"], dayfirst=True, utc=True) - pd.Timedelta("150min")
    series = as_series(rows[list(names)].rename(columns=names).assign(station="Stellenbosch", time=time), 3600)
    return series, sites_at(["Stellenbosch"], -33.9281, 18.8654, 119)


def lyngby(samples):
    rows = pd.read_csv(samples / "series" / "dtu_2024_06.csv")
    names = {
        "GHI": "ghi_w_m2",
        "DNI": "dni_w_m2",
        "DHI": "dhi_w_m2",
        "air_temperature": "temp_air_c",
        "relative_humidity": "rh_pct",
    }
    time = pd.to_datetime(rows["Time(utc)"], utc=True)
    series = as_series(rows[list(names)].rename(columns=names).assign(station="Lyngby", time=time), 60)
    return series, sites_at(["Lyngby"], 55.79064, 12.52505, 50)
