"""Refusing at once a grid that is too large for the disk or too coarse for the land."""

import math
from pathlib import Path

from gis.geometry.sphere import KM_PER_DEGREE
from gis.grid.grid import METRES_PER_NOMINAL_DEGREE, Grid
from gis.land.boundary import Boundary
from outputs.rasters.blocks import BLOCK, empty_block
from outputs.rasters.geotiff import raster_files
from outputs.results.workspace import room_bytes
from sunzone_base.messages import InputError, phrase

MOST_CELLS = 5_000_000_000
# Compressed bytes for each cell of land in rough terrain: in a month's band, and in one that is not rounded.
_MONTH_BYTES, _FULL_BYTES = 1.0, 3.0
_WITH_OVERVIEWS = 4 / 3
_RESOLUTIONS_M = [1, 2, 5, 10, 20, 30, 50, 90, 150, 250, 500, 1000, 2000, 5000, 10_000, 25_000, 50_000]


def check_size(grid: Grid, boundary: Boundary, layers: list[str], out: Path) -> None:
    """Raise InputError, with a resolution that would do, unless the grid can be mapped into `out`."""
    outline = grid.project(boundary.geometry)
    cells, land_cells = grid.width * grid.height, outline.area / abs(grid.transform.determinant)
    needed, room = _disk_bytes(cells, land_cells, layers), room_bytes(out)
    size = phrase("The grid would have {width:,} × {height:,} cells", width=grid.width, height=grid.height)
    excess = max(cells / MOST_CELLS, needed / max(room, 1))
    if excess > 1:
        fitting = [metres for metres in _RESOLUTIONS_M if metres >= _nominal_m(grid) * math.sqrt(excess) * 1.02]
        advice = (
            phrase("Use --resolution {fitting} or coarser", fitting=_written(fitting[0]))
            if fitting
            else phrase("Free some disk space")
        )
        if cells > MOST_CELLS:
            raise InputError(
                "{size}, past the limit of {most_cells:,} in all. {advice}, or a smaller boundary.",
                size=size,
                most_cells=MOST_CELLS,
                advice=advice,
            )
        raise InputError(
            "{size} and could need {needed:,.2f} GB while it is written, but the disk of {out} has {room:,.2f} GB "
            "free. {advice}, ask for fewer --layers, or choose another --out.",
            size=size,
            needed=needed / 1e9,
            out=out,
            room=room / 1e9,
            advice=advice,
        )
    if land_cells < 1000 and not any(grid.burn([outline], [1], window).any() for window in grid.windows(2048)):
        finer = [metres for metres in _RESOLUTIONS_M if metres <= _nominal_m(grid) * math.sqrt(land_cells / 1000)]
        raise InputError(
            "{size}, and none has its centre in {country}. Use a finer resolution, such as --resolution {finer}.",
            size=size,
            country=boundary.name,
            finer=_written(max(finer, default=1)),
        )


def _disk_bytes(cells: int, land_cells: float, layers: list[str]) -> float:
    """The finished files, and twice as much for the saved tiles that they are made from."""
    total = 0.0
    for file in raster_files(layers):
        land = land_cells * (_MONTH_BYTES if file.monthly else _FULL_BYTES if file.dtype == "float32" else 0.1)
        total += len(file.band_names) * (3 * land + cells / BLOCK**2 * len(empty_block(file.dtype)))
    return total * _WITH_OVERVIEWS


def _nominal_m(grid: Grid) -> float:
    return grid.cell_size_km * (METRES_PER_NOMINAL_DEGREE / KM_PER_DEGREE if grid.is_lonlat else 1000)


def _written(metres: int) -> str:
    return f"{metres // 1000}km" if metres >= 1000 else f"{metres}m"
