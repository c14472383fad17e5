"""Peak memory on large grids, the cost of ten times the cells, and a network of 5,000 stations.

python benchmarks/scale.py SAMPLES [--quick] [--only NAME]
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import shapely
from processes import Cost, cost_of_sunzone, land_cells

from gis.land.boundary import load_country
from gis.relief.elevation import Elevation
from irradiance.atmosphere import sun

# More tiles at once than Sunzone will allow, so that the peak is that of a machine with many cores.
MANY_CORES = ["--workers", "64"]


def measure(title: str, arguments: list[str | Path], folder: Path) -> tuple[Cost, int]:
    cost, cells = cost_of_sunzone(arguments, folder), land_cells(folder)
    written_mb = sum(path.stat().st_size for path in (folder / "results").rglob("*")) / 1e6
    print(
        f"{title:<34}{cells:12,} cells{cost.cpu_s:8.1f} CPU s{cost.peak_mb:8,.0f} MB peak{written_mb:8,.0f} MB written",
        flush=True,
    )
    return cost, cells


def brazil(samples: Path, quick: bool, folder: Path) -> None:
    resolution = "25km" if quick else "1km"
    study = ["run", "--stations", samples / "networks" / "brazil_inmet.csv", "--country", "BRA", *MANY_CORES]
    measure(f"Brazil at {resolution}", [*study, "--resolution", resolution, *_products(quick)], folder)


def burkina_faso(samples: Path, quick: bool, folder: Path) -> None:
    resolution = "4km" if quick else "90m"
    study = ["demo", "--dem", samples / "gis" / "elev_BFA.tif", *MANY_CORES]
    measure(f"Burkina Faso at {resolution}", [*study, "--resolution", resolution, *_products(quick)], folder)


def networks(samples: Path, quick: bool, folder: Path) -> None:
    """Real networks on coarse grids, where reading and fitting take much of the time."""
    cases = [
        ("CHE", "networks/switzerland_meteoswiss.csv", "1km", []),
        ("BRA", "networks/brazil_inmet.csv", "5km", []),
        ("SWE", "wmo/Sweden", "11km", ["--layers", "pvout"]),
    ]
    for country, path, resolution, layers in cases[: 1 if quick else None]:
        study = ["run", "--stations", samples / path, "--country", country, "--resolution", resolution, *layers]
        measure(f"{country} at {resolution}, rasters", [*study, "--products", "rasters"], folder)


def tenfold(_: Path, quick: bool, folder: Path) -> None:
    study = ["demo", "--layers", "ghi", "--products", "rasters", "--resolution"]
    (few, few_cells), (many, many_cells) = (
        measure(f"Burkina Faso at {resolution}, GHI alone", [*study, resolution], folder)
        for resolution in (["6325m", "2km"] if quick else ["285m", "90m"])
    )
    print(f"{many_cells / few_cells:.1f} times the cells cost {many.cpu_s / few.cpu_s:.1f} times the time")


def stations(_: Path, quick: bool, folder: Path) -> None:
    count = 100 if quick else 5000
    made_up_network(count).to_csv(folder / "network.csv", index=False)
    study = ["run", "--stations", "network.csv", "--country", "BRA", "--resolution", "25km" if quick else "10km"]
    measure(f"Brazil with {count:,} stations", [*study, *_products(quick)], folder)
    held_out = pd.read_csv(folder / "results" / "tables" / "held_out.csv")
    print(f"{held_out['station'].nunique():,} stations were held out for validation")


def made_up_network(count: int) -> pd.DataFrame:
    """Stations scattered over Brazil under a smooth field of cloud. All record sunshine, and four in five radiation."""
    random, land = np.random.default_rng(0), load_country("BRA").geometry
    points = random.uniform(land.bounds[:2], land.bounds[2:], (4 * count, 2))
    longitude, latitude = points[shapely.contains_xy(land, points)][:count].T
    month, days = np.arange(1, 13)[:, None], sun.KLEIN_DAYS[:, None]
    season = np.cos(np.pi * (month - 7) / 6) * np.sin(latitude / 9)
    sunny = 0.55 + 0.15 * np.sin(longitude / 7) - 0.12 * season + random.normal(0, 0.02, (12, count))
    ghi = sun.extraterrestrial_kwh_m2_day(latitude, days) * (0.25 + 0.5 * sunny) * random.normal(1, 0.02, count)
    elevation_m = Elevation().at(longitude, latitude)
    tmax_c = 30 + latitude / 5 - elevation_m / 160 + 3 * season + 5 * sunny
    columns = {
        "station": np.array([f"S{number}" for number in range(count)]),
        "latitude": latitude,
        "longitude": longitude,
        "elevation_m": elevation_m,
        "month": month,
        "ghi_kwh_m2_day": np.where(np.arange(count) % 5, ghi, np.nan),
        "tmax_c": tmax_c,
        "tmin_c": tmax_c - 4 - 12 * sunny,
        "rh_pct": 100 - 55 * sunny,
        "sunshine_h_day": sunny * sun.sunset_hour_angle_deg(latitude, days) * 2 / 15,
    }
    return pd.DataFrame({name: np.broadcast_to(values, ghi.shape).ravel() for name, values in columns.items()}).round(4)


def _products(quick: bool) -> list[str]:
    return ["--products", "rasters"] if quick else []


def main() -> None:
    cases = {case.__name__: case for case in (brazil, burkina_faso, networks, tenfold, stations)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder with networks/, wmo/ and gis/")
    parser.add_argument("--quick", action="store_true", help="small grids: shows only that the benchmark runs")
    parser.add_argument("--only", choices=cases)
    options = parser.parse_args()
    for name in [options.only] if options.only else cases:
        with tempfile.TemporaryDirectory() as folder:
            cases[name](options.samples.resolve(), options.quick, Path(folder))


if __name__ == "__main__":
    main()
