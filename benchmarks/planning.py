"""What a national network of 100,000 segments adds to the demo.

python benchmarks/planning.py
"""

import tempfile
from pathlib import Path

import geopandas as gpd
import numpy as np
import shapely
from processes import cost_of_sunzone


def network(path: Path, lines: int = 1000, segments: int = 100) -> Path:
    """Wandering lines over Burkina Faso, each segment of 1 km a feature with its voltage, as OpenStreetMap has them."""
    random = np.random.default_rng(0)
    heading = random.uniform(0, 2 * np.pi, (lines, 1)) + random.normal(0, 0.2, (lines, segments + 1)).cumsum(axis=1)
    steps_deg = 0.009 * np.stack([np.cos(heading), np.sin(heading)], axis=-1)
    points = random.uniform([-5.5, 9.5], [2.5, 15], (lines, 1, 2)) + steps_deg.cumsum(axis=1)
    shapes = shapely.linestrings(np.stack([points[:, :-1], points[:, 1:]], axis=2).reshape(-1, 2, 2))
    voltage = random.choice(["33000", "90000", "225000;90000"], lines).repeat(segments)
    gpd.GeoDataFrame({"voltage": voltage}, geometry=shapes, crs=4326).to_file(path)
    return path


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        demo: list[str | Path] = ["demo", "--products", "rasters"]
        print("without lines", cost_of_sunzone(demo, folder))
        print("with lines   ", cost_of_sunzone([*demo, "--power-lines", network(folder / "lines.gpkg")], folder))
