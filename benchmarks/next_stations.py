"""Do pyranometers placed as `next_stations.csv` places them lower the held-out error more than random ones?

    python benchmarks/next_stations.py SAMPLES_FOLDER

Each trial holds out a third of Brazil's stations, starts a network with some of the others, and adds to it from the
rest: by the atlas's error covariance, which sees only where they stand, or at random. The whole method is fitted again.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd
from accuracy import KNOWN_FAULTY, NETWORKS, analysed, rmse_pct
from scipy.spatial import KDTree
from threadpoolctl import threadpool_limits

from gis.geometry.sphere import Places, xyz_km
from gis.planning.uncertainty import spread_points
from gis.siting.next_stations import SENSOR_ERROR, most_informative
from sunzone.steps.analysis import Analysis
from sunzone_base.arrays import Array, yearly_mean


def chosen(start: Analysis, candidates: Places, count: int) -> list[int]:
    land = spread_points(start.inputs.country.geometry, 200).T
    places = Places(
        np.append(land[0], candidates.longitude_deg),
        np.append(land[1], candidates.latitude_deg),
        np.append(start.inputs.elevation.at(*land), candidates.elevation_m),
    )
    covariance = start.clear_sky_index.error_covariance(places)
    variance = (start.estimate(zoned=False).layers(places, ["ghi_uncertainty"])["ghi_uncertainty"] / 100) ** 2
    noise = np.maximum(variance - covariance.diagonal(), 0)[-len(candidates) :] + SENSOR_ERROR**2
    return [which for which, _ in most_informative(covariance, noise, count, np.ones(len(noise)), np.array([]))]


def trial(whole: Analysis, usable: Array, weights: Array, seed: int, first: int, added: int) -> dict[str, float]:
    random, climate = np.random.default_rng(seed), whole.climate
    order = random.permutation(np.flatnonzero(usable))
    held_out, start, rest = np.split(order, [len(order) // 3, len(order) // 3 + first])
    measured = climate.measured_kwh_m2_day[:, held_out]
    figures = {}

    def fitted(name: str, more: Array) -> Analysis:
        analysis = whole.without(~np.isin(np.arange(len(usable)), [*start, *more]))
        ghi = analysis.estimate(zoned=False).layers(climate.places[held_out], [])["ghi"]
        error = yearly_mean(ghi) / yearly_mean(measured) - 1
        figures[f"monthly {name}"] = rmse_pct(ghi, measured)
        figures[f"yearly {name}"] = rmse_pct(yearly_mean(ghi), yearly_mean(measured))
        figures[f"yearly by area {name}"] = 100 * np.sqrt(np.average(error**2, weights=weights[held_out]))
        return analysis

    fitted("chosen", rest[chosen(fitted("before", rest[:0]), climate.places[rest], added)])
    fitted("random", rest[:added])
    return figures


def compare(whole: Analysis, count: int, first: int, added: int) -> None:
    places = whole.climate.places
    usable = np.isfinite(whole.climate.measured_kwh_m2_day).all(axis=0) & ~np.isin(whole.climate.names, KNOWN_FAULTY)
    # Stations crowd the south-east, and the atlas is of the whole land: each also counts for the land nearest to it.
    land = xyz_km(*spread_points(whole.inputs.country.geometry, 4000).T)
    weights = np.bincount(KDTree(places.xyz_km).query(land)[1], minlength=len(places))
    trials = pd.DataFrame(trial(whole, usable, weights, seed, first, added) for seed in range(count))
    print(f"RMSE in % at {usable.sum() // 3} held-out stations, mean of {len(trials)} trials")
    for score in ("monthly", "yearly", "yearly by area"):
        means = "  ".join(f"{name} {trials[f'{score} {name}'].mean():.2f}" for name in ("before", "random", "chosen"))
        gain = trials[f"{score} random"] - trials[f"{score} chosen"]
        print(f"{score:15} {means}  gain {gain.mean():.2f} ± {gain.sem():.2f}, in {(gain > 0).sum()} trials")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path)
    parser.add_argument("--trials", type=int, default=40)
    parser.add_argument("--first", type=int, default=10, help="stations in the network at the start")
    parser.add_argument("--added", type=int, default=10)
    options = parser.parse_args()
    for background in ("none", "builtin"):
        print("Background:", background)
        whole = analysed(options.samples / "networks" / NETWORKS["Brazil"], "Brazil", background)
        compare(whole, options.trials, options.first, options.added)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
