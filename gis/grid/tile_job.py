"""Work that is done on a grid one tile at a time."""

from dataclasses import dataclass, field
from typing import Protocol

from rasterio.windows import Window

from sunzone_base.arrays import Array


@dataclass(frozen=True)
class TileResult:
    """Layers are float32, (12, h, w) or (h, w), NaN outside the boundary; zones are uint8, 0 outside."""

    layers: dict[str, Array]
    tally: dict[str, Array] = field(default_factory=dict)


class Job(Protocol):
    """Called with a window, on any thread or Dask worker. It gives None where there is no land."""

    def __call__(self, window: Window) -> TileResult | None: ...

    @property
    def bytes_per_cell(self) -> float:
        """The memory that a tile takes while it is worked on."""
