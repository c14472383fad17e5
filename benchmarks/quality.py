"""The checks of station records: their CPU time and memory on large made-up networks.

python benchmarks/quality.py
"""

import time
import tracemalloc
from pathlib import Path

import numpy as np
import pandas as pd

from stations.load import check_tables
from stations.quality.settings import QualitySettings
from stations.records import Table

RANDOM = np.random.default_rng(0)


def network(stations, times):
    """Equatorial stations, where day and night are alike all the year, with `times` rows each."""
    position = {"latitude": RANDOM.uniform(-4, 4, stations), "longitude": RANDOM.uniform(-2, 2, stations)}
    rows = {name: values.repeat(times) for name, values in position.items()}
    names = pd.Categorical.from_codes(np.arange(stations).repeat(times), [f"S{i}" for i in range(stations)])
    return pd.DataFrame({"station": names, **rows, "elevation_m": 100.0})


def weather(rows):
    usual = {"ghi_kwh_m2_day": 5.0, "tmax_c": 31.0, "tmin_c": 22.0, "rh_pct": 75.0, "sunshine_h_day": 6.0}
    return rows.assign(**{name: value * RANDOM.uniform(0.9, 1.1, len(rows)) for name, value in usual.items()})


def normals():
    return weather(network(60_000, 12)).assign(month=np.tile(np.arange(1, 13), 60_000))


def daily():
    return weather(network(5000, 2000)).assign(date=np.tile(pd.date_range("2015-01-01", periods=2000), 5000))


def subdaily():
    hours = pd.date_range("2001-01-01 00:30", periods=100_000, freq="h")
    light = np.maximum(np.cos((hours.hour.to_numpy() - 11.5) * np.pi / 12), 0)
    rows = network(100, len(hours)).assign(time=pd.DatetimeIndex(np.tile(hours, 100), tz="UTC"), interval_s=3600.0)
    return rows.assign(
        ghi_w_m2=np.tile(light, 100) * RANDOM.uniform(400, 900, len(rows)),
        temp_air_c=RANDOM.uniform(20, 30, len(rows)),
    )


def main():
    print(f"{'step':10}{'stations':>10}{'rows':>12}{'CPU s':>8}{'more MB':>9}{'findings':>10}")
    for make in (normals, daily, subdaily):
        tables = [Table(Path("made"), "table", make.__name__, make())]
        count = len(tables[0].rows)
        tracemalloc.start()
        start = time.process_time()
        records = check_tables(tables, QualitySettings())
        seconds, peak_mb = time.process_time() - start, tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        figures = f"{len(records.sites):10,}{count:12,}{seconds:8.1f}{peak_mb:9.0f}{len(records.findings):10,}"
        print(f"{make.__name__:10}{figures}")


if __name__ == "__main__":
    main()
