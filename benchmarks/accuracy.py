"""The accuracy of GHI: at pyranometers that the map did not see, and beside the Global Solar Atlas.

    python benchmarks/accuracy.py SAMPLES_FOLDER [TRIAL...]

A held-out station leaves with all its records, and the rest are checked, completed, zoned, ranked and interpolated
afresh. What is scored against is taken from the original file. No map that rests on the Atlas is scored against it.
"""

import argparse
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rasterio
import shapely
from scipy.spatial.distance import cdist
from threadpoolctl import threadpool_limits

from gis.geometry.sphere import Places
from irradiance.ranking.held_out import folds, inverse_distance
from sunzone import load_study
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.validation import predictions
from sunzone_base.arrays import Z_90, Array, yearly_mean

GHI, SUNSHINE = "ghi_kwh_m2_day", "sunshine_h_day"
NETWORKS = {
    "Switzerland": "switzerland_meteoswiss.csv",
    "Netherlands": "netherlands_knmi.csv",
    "Brazil": "brazil_inmet.csv",
}
SHEETS = {
    "BEN": "Benin",
    "BFA": "BurkinaFaso",
    "CIV": "CoteDIvoire",
    "HUN": "Hungary",
    "MDG": "Madagascar",
    "MDA": "Moldova",
    "MAR": "Morocco",
    "PHL": "Philippines",
    "SUR": "Suriname",
    "SWE": "Sweden",
}
# They stay in what the product reads, but nothing is scored against them.
KNOWN_FAULTY = ["A505", "A426", "A330", "A423", "A110", "A357", "A408", "A832"]
ATLAS_NORTHERN_LIMIT_DEG = 60.0

Figures = dict[str, float]


@dataclass(frozen=True)
class Samples:
    folder: Path

    @property
    def atlas_and_sse(self) -> list[Path]:
        return [self.folder / "backgrounds" / name for name in ("gsa_world_GHI.tif", "nasa_sse_ghi_monthly.tif")]

    @cache  # noqa: B019 (one object lives for the whole script)
    def analysis(self, country: str, *, satellite: bool = False) -> Analysis:
        stations = self.folder / "networks" / NETWORKS[country] if country in NETWORKS else self.sheets(country)
        return analysed(stations, country, self.atlas_and_sse if satellite else "builtin")

    def sheets(self, country: str) -> Path:
        return self.folder / "wmo" / SHEETS[country]

    def network(self, country: str) -> "Network":
        if country in SHEETS:
            climate = self.analysis(country).climate
            return Network(climate.names, climate.places, climate.measured_kwh_m2_day)
        rows = pd.read_csv(self.folder / "networks" / NETWORKS[country])
        sites = rows.groupby("station").first()
        places = Places(*(sites[column].to_numpy() for column in ("longitude", "latitude", "elevation_m")))
        return Network(
            sites.index.to_numpy(), places, rows.pivot(index="month", columns="station", values=GHI).to_numpy()
        )


@dataclass(frozen=True)
class Network:
    names: Array
    places: Places
    measured: Array

    @property
    def sound(self) -> Array:
        return ~np.isin(self.names, KNOWN_FAULTY) & np.isfinite(self.measured).all(axis=0)


def analysed(stations: Path, country: str, background: Any) -> Analysis:
    inputs = read_inputs(load_study(stations=stations, country=country, background=background))
    return Analysis(inputs, inputs.climate, None, is_fold=True)


def blanked(analysis: Analysis, columns: Iterable[str], at: Array | bool = True) -> Analysis:
    """The study as if some stations had never recorded these columns."""
    normals = analysis.inputs.records.own_normals.copy()
    normals.loc[np.broadcast_to(at, analysis.climate.names.shape).repeat(12), list(columns)] = np.nan
    records = replace(analysis.inputs.records, own_normals=normals)
    nobody = np.zeros(len(analysis.climate.names), bool)
    return replace(analysis, inputs=replace(analysis.inputs, records=records)).without(nobody)


def rmse_pct(estimated: Array, measured: Array) -> float:
    return 100 * float(np.sqrt(np.mean((estimated - measured) ** 2)) / measured.mean())


def yearly_figures(ghi: Array, uncertainty_pct: Array, measured: Array) -> Figures:
    year, truth = yearly_mean(ghi), yearly_mean(measured)
    return {
        "yearly RMSE": rmse_pct(year, truth),
        "yearly bias": 100 * (year.mean() / truth.mean() - 1),
        "90 % interval, ±": Z_90 * uncertainty_pct.mean(),
        "% inside it": 100 * np.mean(abs(year - truth) <= Z_90 * uncertainty_pct / 100 * year),
        "stations": len(year),
    }


def joined(parts: list[dict[str, Array]]) -> dict[str, Array]:
    return {name: np.hstack([part[name] for part in parts]) for name in parts[0]}


def scored(analysis: Analysis, network: Network, which: Array) -> dict[str, Array]:
    return predictions(analysis, network.places[which]) | {"measured": network.measured[:, which]}


def held_out(samples: Samples, country: str, *, satellite: bool = False) -> Figures:
    """Whole stations held out. IDW is of the file's values as they are, as an analyst would have them in QGIS."""
    analysis, network, parts = samples.analysis(country, satellite=satellite), samples.network(country), []
    fold = folds(network.places, np.isfinite(network.measured).any(axis=0))
    for held in (fold == number for number in range(fold.max() + 1)):
        which = held & network.sound & ((network.places.latitude_deg < ATLAS_NORTHERN_LIMIT_DEG) | (not satellite))
        if which.any():
            plain = inverse_distance(network.places[~held], network.measured[:, ~held], network.places[which])
            rest = analysis.without(np.isin(analysis.climate.names, network.names[held]))
            parts.append(scored(rest, network, which) | {"idw": plain})
    values = joined(parts)
    methods = ["sunzone", "national_model", "stations_only", "background", "idw"]
    figures = {name: rmse_pct(values[name], values["measured"]) for name in methods}
    figures["over the background's"] = figures["sunzone"] / figures["background"]
    return figures | yearly_figures(values["sunzone"], values["uncertainty_pct"], values["measured"])


def unseen(samples: Samples, case: str) -> Figures:
    """No radiation at all, as in most countries: the map against what the stations did measure."""
    country, evidence = case.split(", ")
    network, removed = samples.network(country), [GHI] if evidence == "sunshine" else [GHI, SUNSHINE]
    which = network.sound & (network.places.latitude_deg < ATLAS_NORTHERN_LIMIT_DEG)
    built_in, satellite = (
        scored(blanked(samples.analysis(country, satellite=each), removed), network, which) for each in (False, True)
    )
    estimates = {
        "sunzone": built_in["sunzone"],
        "stations_only": built_in["stations_only"],
        "background": built_in["background"],
        "Atlas and SSE alone": satellite["background"],
        "sunzone on them": satellite["sunzone"],
    }
    figures = {name: rmse_pct(values, built_in["measured"]) for name, values in estimates.items()}
    figures |= {
        f"{name}, over the Atlas's": figures[name] / figures["Atlas and SSE alone"]
        for name in ("sunzone", "sunzone on them")
    }
    on_atlas = yearly_figures(satellite["sunzone"], satellite["uncertainty_pct"], built_in["measured"])
    figures |= yearly_figures(built_in["sunzone"], built_in["uncertainty_pct"], built_in["measured"])
    return figures | {"% inside, on the Atlas": on_atlas["% inside it"]}


def quarter_measured(samples: Samples, country: str) -> Figures:
    """Radiation at each quarter of the stations in turn, other records at all; scored at the other three quarters."""
    analysis, network, parts = samples.analysis(country), samples.network(country), []
    quarter = np.random.default_rng(0).permutation(len(network.names)) % 4
    for kept in (quarter == number for number in range(4)):
        rest = blanked(analysis, [GHI], ~np.isin(analysis.climate.names, network.names[kept]))
        parts.append(scored(rest, network, ~kept & network.sound))
    values = joined(parts)
    figures = {name: rmse_pct(values[name], values["measured"]) for name in ("sunzone", "stations_only", "idw")}
    return figures | yearly_figures(values["sunzone"], values["uncertainty_pct"], values["measured"])


def far_from_stations(samples: Samples, country: str) -> Figures:
    """Ten neighbouring stations stand for a network that covers one corner of its country, twenty times over."""
    analysis, network, parts = samples.analysis(country), samples.network(country), []
    distance_km = cdist(network.places.xyz_km, network.places.xyz_km)
    for centre in np.random.default_rng(1).choice(len(distance_km), 20, replace=False):
        kept = distance_km[centre] <= np.sort(distance_km[centre])[9]
        nearest_km = distance_km[:, kept].min(axis=1)
        rest = analysis.without(~np.isin(analysis.climate.names, network.names[kept]))
        parts.append(scored(rest, network, network.sound & (nearest_km > 200) & (nearest_km < 800)))
    values = joined(parts)
    figures = {name: rmse_pct(values[name], values["measured"]) for name in ("sunzone", "stations_only", "background")}
    return figures | yearly_figures(values["sunzone"], values["uncertainty_pct"], values["measured"])


def beside_atlas(samples: Samples, country: str) -> Figures:
    """Yearly GHI at the Atlas's cells: the gap of the national mean, and the standard deviation of the gap within."""
    analysis = samples.analysis(country)
    with rasterio.open(samples.atlas_and_sse[0]) as raster:
        atlas = raster.read(1)
        longitude, latitude = raster.transform * np.meshgrid(
            np.arange(raster.width) + 0.5, np.arange(raster.height) + 0.5
        )
    inside = np.isfinite(atlas) & shapely.contains_xy(analysis.inputs.country.geometry, longitude, latitude)
    longitude, latitude, atlas = longitude[inside], latitude[inside], atlas[inside]
    values = predictions(analysis, Places(longitude, latitude, analysis.inputs.elevation.at(longitude, latitude)))
    years = {name: yearly_mean(values[name]) for name in ("sunzone", "stations_only", "background")}
    area = np.cos(np.radians(latitude))
    return (
        {f"level, {name}": 100 * (year @ area / (atlas @ area) - 1) for name, year in years.items()}
        | {f"pattern, {name}": 100 * np.std(np.log(year / atlas)) for name, year in years.items()}
        | {"pattern, a flat map": 100 * np.std(np.log(atlas))}
        | {f"correlation, {name}": np.corrcoef(years[name], atlas)[0, 1] for name in ("sunzone", "stations_only")}
    )


MEASURING = [*NETWORKS, "HUN", "SWE"]
WITHOUT_RADIATION = [f"{country}, sunshine" for country in ("Switzerland", "Netherlands", "SWE")] + [
    f"{country}, temperature" for country in MEASURING
]
TRIALS: dict[str, tuple[str, Iterable[str], Callable[[Samples, str], Figures]]] = {
    "held-out": ("Stations held out, with the built-in background", MEASURING, held_out),
    "satellite": ("The same with the Atlas and SSE", MEASURING, lambda *case: held_out(*case, satellite=True)),
    "unseen": ("All radiation removed", WITHOUT_RADIATION, unseen),
    "quarter": ("Radiation at a quarter of the stations", NETWORKS, quarter_measured),
    "far": ("200 to 800 km from ten stations", ["Brazil"], far_from_stations),
    "sheets": ("WMO sheets with no option, beside the Atlas", SHEETS, beside_atlas),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("samples", type=Path)
    parser.add_argument("trials", nargs="*", default=list(TRIALS), help=", ".join(TRIALS))
    arguments = parser.parse_args()
    samples = Samples(arguments.samples)
    print("Errors are in per cent of the measured mean; RMSE is monthly unless said otherwise.")
    for title, cases, trial in (TRIALS[name] for name in arguments.trials):
        table = pd.DataFrame({case.replace(", ", "/"): trial(samples, case) for case in cases})
        table["mean size"] = table.abs().mean(axis=1)
        print(f"\n{title}\n{table.round(2).to_string()}", flush=True)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
