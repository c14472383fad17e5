"""An atlas's GeoTIFFs as one lazy xarray Dataset."""

from pathlib import Path
from typing import Any

from outputs.layers import LAYERS
from sunzone_base.messages import InputError


def open_dataset(paths: list[Path]) -> Any:
    """A variable for each file, under its name. Values are read only when they are asked for."""
    try:
        import rioxarray
        import xarray
    except ImportError:
        raise InputError("to_xarray needs rioxarray. Install Sunzone's `xarray` extra, or rioxarray.") from None
    if missing := [path for path in paths if not path.is_file()]:
        raise InputError("{missing} is missing. Put it back, or run the study again.", missing=missing[0])
    opened: dict[str, Any] = {
        path.stem: rioxarray.open_rasterio(path, masked=path.stem != "zones", cache=False) for path in paths
    }
    dataset = xarray.Dataset({name: _labelled(name, bands) for name, bands in opened.items()})

    def close() -> None:
        for bands in opened.values():
            bands.close()

    dataset.set_close(close)
    return dataset


def _labelled(name: str, bands: Any) -> Any:
    layer = LAYERS[name.removesuffix("_monthly")]
    variable = bands.rename(band="month") if name.endswith("_monthly") else bands.squeeze("band", drop=True)
    variable.attrs = {key: value for key, value in bands.attrs.items() if key == "_FillValue"}
    return variable.assign_attrs(long_name=layer.title.en, units=layer.unit.en)
