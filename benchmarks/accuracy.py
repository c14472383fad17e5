"""Held-out accuracy on three measured networks, beside inverse-distance weighting.

    python benchmarks/accuracy.py SAMPLES_FOLDER [NETWORK...]

Each fold is written to a file without its held-out stations and goes through the whole product: reading, quality
control, completion, zoning, ranking and interpolation. The held-out values are taken from the original file.
"""

import argparse
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist
from threadpoolctl import threadpool_limits

from gis.geometry.sphere import Places
from stations.completion.climate import Climate
from sunzone import load_study
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.validation import Z_90, folds, inverse_distance
from sunzone_base.arrays import Array, yearly_mean

GHI = "ghi_kwh_m2_day"
NETWORKS = {
    "Switzerland": "switzerland_meteoswiss.csv",
    "Netherlands": "netherlands_knmi.csv",
    "Brazil": "brazil_inmet.csv",
}
# They stay in what the product reads, but nothing is scored against them.
KNOWN_FAULTY = ["A505", "A426", "A330", "A423", "A110", "A357", "A408", "A832"]


@dataclass(frozen=True)
class Network:
    country: str
    rows: pd.DataFrame
    names: Array
    places: Places
    measured: Array

    @classmethod
    def read(cls, samples: Path, country: str) -> "Network":
        rows = pd.read_csv(samples / "networks" / NETWORKS[country])
        sites = rows.groupby("station").first()
        places = Places(*(sites[column].to_numpy() for column in ("longitude", "latitude", "elevation_m")))
        measured = rows.pivot(index="month", columns="station", values=GHI).to_numpy()
        return cls(country, rows, sites.index.to_numpy(), places, measured)

    @property
    def sound(self) -> Array:
        return ~np.isin(self.names, KNOWN_FAULTY)

    def analyse(self, rows: pd.DataFrame) -> Analysis:
        with tempfile.TemporaryDirectory() as folder:
            rows.to_csv(Path(folder) / "normals.csv", index=False)
            inputs = read_inputs(load_study(stations=Path(folder), country=self.country))
        return Analysis(inputs, inputs.climate, None, is_fold=True)

    def without(self, stations: Array) -> pd.DataFrame:
        return self.rows[~self.rows["station"].isin(self.names[stations])]

    def plain_idw(self, sources: Array, targets: Array) -> Array:
        """From the file's values as they are, as an analyst would have them in QGIS."""
        origin = np.full(len(self.names), "measured")
        climate = Climate(self.names, self.places, origin, {GHI: self.measured}, {})
        return inverse_distance(climate[sources], self.places[targets])


def rmse_pct(estimated: Array, measured: Array) -> float:
    return 100 * float(np.sqrt(np.mean((estimated - measured) ** 2)) / measured.mean())


def held_out(network: Network) -> dict[str, float]:
    """Whole stations held out, their sunshine and temperature too."""
    zoned, national, idw, checked_idw = np.zeros((4, *network.measured.shape))
    uncertainty_pct, fold = np.zeros(len(network.names)), folds(network.places)
    for held in (fold == number for number in np.unique(fold)):
        analysis, places = network.analyse(network.without(held)), network.places[held]
        layers = analysis.estimate().layers(places, ["ghi_uncertainty"])
        zoned[:, held], uncertainty_pct[held] = layers["ghi"], layers["ghi_uncertainty"]
        national[:, held] = analysis.estimate(zoned=False).layers(places, [])["ghi"]
        idw[:, held], checked_idw[:, held] = network.plain_idw(~held, held), inverse_distance(analysis.climate, places)
    sound, year, measured_year = network.sound, yearly_mean(zoned), yearly_mean(network.measured)
    error = {"sunzone": zoned, "one national model": national, "IDW": idw, "IDW after our checks": checked_idw}
    figures = {name: rmse_pct(values[:, sound], network.measured[:, sound]) for name, values in error.items()}
    return figures | {
        "ratio to IDW": figures["sunzone"] / figures["IDW"],
        "yearly RMSE": rmse_pct(year[sound], measured_year[sound]),
        "yearly bias": 100 * (year[sound].mean() / measured_year[sound].mean() - 1),
        "stations": sound.sum(),
        "inside 90 % interval": np.sum((abs(year - measured_year) <= Z_90 * uncertainty_pct / 100 * year)[sound]),
    }


def quarter_measured(network: Network, removed: list[str]) -> dict[str, float]:
    """Radiation at each quarter of the stations in turn, other records at all; scored at the other three quarters."""
    quarter = np.random.default_rng(0).permutation(len(network.names)) % 4
    estimates, idw, measured = [], [], []
    for kept in (quarter == number for number in range(4)):
        rows = network.rows.assign(**{GHI: network.rows[GHI].where(network.rows["station"].isin(network.names[kept]))})
        scored = ~kept & network.sound
        estimate = network.analyse(rows.drop(columns=removed)).estimate()
        estimates.append(estimate.layers(network.places[scored], [])["ghi"])
        idw.append(network.plain_idw(kept, scored))
        measured.append(network.measured[:, scored])
    figures = {name: rmse_pct(np.hstack(v), np.hstack(measured)) for name, v in (("sunzone", estimates), ("IDW", idw))}
    return figures | {"ratio to IDW": figures["sunzone"] / figures["IDW"]}


def nothing_measured(network: Network, removed: list[str]) -> dict[str, float]:
    """No radiation at all, as in most countries: the map against what the stations did measure."""
    analysis, sound = network.analyse(network.rows.drop(columns=removed)), network.sound
    layers = analysis.estimate().layers(network.places[sound], ["ghi_uncertainty"])
    year, measured_year = yearly_mean(layers["ghi"]), yearly_mean(network.measured[:, sound])
    return {
        "monthly RMSE": rmse_pct(layers["ghi"], network.measured[:, sound]),
        "yearly RMSE": rmse_pct(year, measured_year),
        "yearly bias": 100 * (year.mean() / measured_year.mean() - 1),
        "correlation of yearly values": np.corrcoef(year, measured_year)[0, 1],
        "stated uncertainty": layers["ghi_uncertainty"].mean(),
        "% inside 90 % interval": 100
        * np.mean(abs(year - measured_year) <= Z_90 * layers["ghi_uncertainty"] / 100 * year),
    }


def far_from_stations(network: Network) -> dict[str, float]:
    """Ten neighbouring stations stand for a network that covers one corner of its country, twenty times over."""
    distance_km, trials = cdist(network.places.xyz_km, network.places.xyz_km), []
    for centre in np.random.default_rng(1).choice(len(distance_km), 20, replace=False):
        kept = distance_km[centre] <= np.sort(distance_km[centre])[9]
        nearest_km = distance_km[:, kept].min(axis=1)
        scored = network.sound & (nearest_km > 200) & (nearest_km < 800)
        layers = network.analyse(network.without(~kept)).estimate().layers(network.places[scored], ["ghi_uncertainty"])
        error_pct = 100 * (yearly_mean(network.measured[:, scored]) / yearly_mean(layers["ghi"]) - 1)
        trials.append([error_pct, layers["ghi_uncertainty"]])
    error_pct, uncertainty_pct = np.hstack(trials)
    return {
        "yearly RMSE": np.sqrt(np.mean(error_pct**2)),
        "stated uncertainty": uncertainty_pct.mean(),
        "% inside 90 % interval": 100 * np.mean(abs(error_pct) <= Z_90 * uncertainty_pct),
    }


def show(title: str, networks: list[Network], trial: Callable[[Network], dict[str, float]]) -> pd.DataFrame:
    table = pd.DataFrame({network.country: trial(network) for network in networks})
    print(f"\n{title}\n{table.round(3).to_string()}", flush=True)
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("samples", type=Path)
    parser.add_argument("countries", nargs="*", default=list(NETWORKS))
    arguments = parser.parse_args()
    networks = [Network.read(arguments.samples, country) for country in arguments.countries]
    with_sunshine = [network for network in networks if network.rows["sunshine_h_day"].notna().any()]
    print("Errors are in per cent of the measured mean; RMSE is monthly unless said otherwise.")
    table = show("Stations held out", networks, held_out)
    inside_pct = 100 * table.loc["inside 90 % interval"].sum() / table.loc["stations"].sum()
    print(f"Yearly values inside the stated 90 % interval, all networks: {inside_pct:.1f} %")
    show("Radiation at a quarter of the stations", networks, lambda network: quarter_measured(network, []))
    show("The same without sunshine", with_sunshine, lambda network: quarter_measured(network, ["sunshine_h_day"]))
    show("200 to 800 km from ten stations", [each for each in networks if each.country == "Brazil"], far_from_stations)
    show("Sunshine, no radiation", with_sunshine, lambda network: nothing_measured(network, [GHI]))
    show("Temperature only", networks, lambda network: nothing_measured(network, [GHI, "sunshine_h_day"]))


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
