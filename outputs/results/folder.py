"""A results folder, opened for reading. Styles, web map and report are made from this alone."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

import geopandas as gpd
import pandas as pd
from pyogrio.errors import DataLayerError

from outputs.layers import LAYERS
from outputs.results.tables import read_table
from sunzone_base.messages import InputError

if TYPE_CHECKING:
    import xarray

FORMAT_VERSION = 1


@dataclass(frozen=True)
class Results:
    """A finished atlas: `summary` holds summary.json, and the methods reach its other files.

    >>> atlas = sunzone.run(sunzone.EXAMPLE, resolution="25km", layers="ghi", products="rasters", out="atlas")
    >>> atlas.table("zones")["zone"].tolist(), atlas.to_xarray()["ghi_monthly"].dims
    ([1, 2, 3], ('month', 'y', 'x'))
    """

    folder: Path
    summary: dict[str, Any]

    @property
    def layers(self) -> list[str]:
        """The names of the raster layers that the run made."""
        return [name for name in LAYERS if name in self.summary["layers"]]

    def raster(self, layer: str, *, monthly: bool = False) -> Path:
        """The GeoTIFF of a layer: its year, or its twelve months."""
        return self.folder / "rasters" / f"{layer}{'_monthly' if monthly else ''}.tif"

    def table(self, name: str) -> pd.DataFrame:
        """tables/NAME.csv; empty if the run made no such table."""
        path = self.folder / "tables" / f"{name}.csv"
        return read_table(path) if path.exists() else pd.DataFrame()

    def features(self, layer: str) -> gpd.GeoDataFrame:
        """A layer of atlas.gpkg, such as zones or sites, in the CRS of the rasters; empty if the run made none."""
        try:
            return gpd.read_file(self.folder / "atlas.gpkg", layer=layer)
        except DataLayerError:
            return gpd.GeoDataFrame(geometry=[], crs=self.summary["grid"]["crs"])

    def to_xarray(self) -> "xarray.Dataset":
        """The rasters, georeferenced and not yet read: `ghi` is (y, x) and `ghi_monthly` (month, y, x), and so on."""
        from outputs.results.dataset import open_dataset

        paths = [self.raster(name, monthly=each) for name in self.layers for each in {False, LAYERS[name].monthly}]
        return open_dataset(paths)

    def _repr_html_(self) -> str:
        from outputs.results.preview import preview_html

        shown = next((name for name in ("ghi", "zones") if name in self.layers), None)
        return preview_html(self.summary, self.table("sites"), self.raster(shown) if shown else None)


def open_results(folder: Path | str) -> Results:
    """Open a folder that `run`, `zones` or `rank` wrote.

    >>> folder = sunzone.zones(stations=sunzone.EXAMPLE.with_name("normals.csv"), out="zones").folder
    >>> sunzone.open_results(folder).summary["command"]
    'zones'
    """
    path = Path(folder) / "summary.json"
    try:
        summary = json.loads(path.read_text(encoding="utf-8"))
        version = int(summary["format_version"])
    except FileNotFoundError:
        raise InputError(
            "{folder} holds no summary.json. Name a folder that `sunzone run` finished.", folder=folder
        ) from None
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise InputError(
            "{path} is not a readable Sunzone summary ({error}). Run the study again.", path=path, error=error
        ) from None
    if version > FORMAT_VERSION:
        raise InputError(
            "{path} has format version {version}, from a newer Sunzone. Upgrade Sunzone to open it.",
            path=path,
            version=version,
        )
    return Results(Path(folder), summary)


def file_sha256(path: Path) -> str:
    """The checksum by which a summary knows an input file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
