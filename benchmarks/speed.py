"""A flat and a mountainous country beside GRASS r.sun and a vectorised pvlib loop, in CPU seconds of whole processes.

python benchmarks/speed.py SAMPLES [--quick]
"""

import argparse
import sys
import tempfile
from pathlib import Path

import r_sun
from processes import cost_of, cost_of_sunzone, land_cells

BIRD_LOOP = Path(__file__).resolve().with_name("bird_loop.py")
PEER_CELLS, PEER_DAYS = 200_000, 3


def show(name: str, cpu_s: float, cells: int, sunzone_s: float | None = None) -> None:
    ratio = f"   Sunzone is {cpu_s / sunzone_s:.1f} times as fast" if sunzone_s else ""
    print(f"  {name:<28}{cpu_s:9.1f} CPU s {12 * cells / cpu_s:12,.0f} cell-days/s{ratio}", flush=True)


def bird_loop_cpu_s(heights: Path, scale: float, days: int) -> float:
    start_s, run_s = (
        cost_of([sys.executable, BIRD_LOOP, heights, "bird.tif", str(count)], heights.parent).cpu_s
        for count in (0, days)
    )
    return start_s + scale * 12 / days * (run_s - start_s)


def beside_peers(name: str, study: list[str | Path], folder: Path) -> None:
    """GHI alone. The peers get a few days of the grid's middle, and their times are scaled but for their start-up."""
    sunzone_s, cells = cost_of_sunzone([*study, "--layers", "ghi"], folder).cpu_s, land_cells(folder)
    heights, timed_cells = r_sun.write_heights(folder, PEER_CELLS)
    print(f"{name}, GHI: {cells:,} cells of land. The peers are timed on {PEER_DAYS} days of {timed_cells:,}.")
    show("Sunzone", sunzone_s, cells)
    r_sun_s = r_sun.twelve_days_cpu_s(heights, cells / timed_cells, shadows=False, days=PEER_DAYS)
    show("r.sun without shadows", r_sun_s, cells, sunzone_s)
    show("pvlib's Bird, vectorised", bird_loop_cpu_s(heights, cells / timed_cells, PEER_DAYS), cells, sunzone_s)


def every_layer_us(study: list[str | Path], resolution: str, folder: Path) -> float:
    """The time of a cell, without that of starting and fitting, which a run on a few cells shows."""
    start_s = cost_of_sunzone([*study, "--resolution", "20km"], folder).cpu_s
    whole_s = cost_of_sunzone([*study, "--resolution", resolution], folder).cpu_s
    return 1e6 * (whole_s - start_s) / land_cells(folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder with networks/switzerland_meteoswiss.csv")
    parser.add_argument("--quick", action="store_true", help="GHI alone, without the time of every layer")
    options = parser.parse_args()
    swiss = options.samples.resolve() / "networks" / "switzerland_meteoswiss.csv"
    countries: dict[str, list[str | Path]] = {
        "Burkina Faso": ["demo", "--products", "rasters"],
        "Switzerland": ["run", "--stations", swiss, "--country", "CHE", "--products", "rasters"],
    }
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, study in countries.items():
            beside_peers(f"{name} at 250 m", [*study, "--resolution", "250m"], folder)
        if not options.quick:
            flat_us, steep_us = (every_layer_us(study, "250m", folder) for study in countries.values())
            print(
                f"Every layer, a cell: {flat_us:.1f} µs and {steep_us:.1f} µs, {steep_us / flat_us:.1f} times as long"
            )
        print(f"sunzone --help: {cost_of([sys.executable, '-m', 'sunzone', '--help'], folder).cpu_s:.2f} CPU s")


if __name__ == "__main__":
    main()
