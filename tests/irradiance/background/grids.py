"""A known field of radiation over Ghana and Togo, across Greenwich, written in the layouts that publishers use."""

import h5py
import numpy as np
import rasterio
import shapely
from affine import Affine
from pyproj import Transformer
from scipy.io import netcdf_file

from gis.geometry.sphere import Places
from gis.land.boundary import Boundary
from irradiance.background.load import load_background
from sunzone.study_file import load_study
from sunzone_base.messages import verbatim

DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
SEASONS = np.array([1.02, 1.08, 1.1, 1.09, 1.06, 0.97, 0.88, 0.84, 0.92, 1.02, 1.04, 1.0])
SEASONS = SEASONS / np.average(SEASONS, weights=DAYS)
LAND = Boundary(verbatim("Land"), None, shapely.box(-1.5, 8, 1.5, 11), "")
POINTS = Places(np.array([-1.3, -0.04, 0.03, 1.2]), np.array([8.3, 9.4, 10.7, 10.1]), np.zeros(4))


def yearly(longitude, latitude):
    """In kWh/m² a day. It is a plane near the land, so any sound interpolation returns it."""
    east = (np.asarray(longitude) + 180) % 360 - 180
    return 5.2 + 0.08 * np.clip(east, -6, 6) + 0.15 * np.clip(np.asarray(latitude) - 9, -6, 6)


def monthly(longitude, latitude):
    return np.multiply.outer(SEASONS, yearly(longitude, latitude))


TRUE_MONTHS = monthly(POINTS.longitude_deg, POINTS.latitude_deg)


def year_of(months):
    return np.average(months, axis=0, weights=DAYS)


def load(*sources, land=LAND, points=POINTS):
    return load_background(load_study(background=list(sources)).background, land, points)


def codes(background):
    return [notice.code for notice in background.notices]


def write_raster(path, field=yearly, *, box=(-3, 6.5, 3, 12.5), step=0.1, crs=4326, about=None, **profile):
    """`about` sets the raster's attributes, such as units, and its "tags"."""
    west, south, east, north = box
    x, y = np.meshgrid(np.arange(west + step / 2, east, step), np.arange(north - step / 2, south, -step))
    values = field(*Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)).reshape(-1, *x.shape)
    profile = {"driver": "GTiff", "dtype": "float32", "crs": f"EPSG:{crs}"} | profile
    if profile.pop("without_crs", False):
        del profile["crs"]
    path.parent.mkdir(parents=True, exist_ok=True)
    size = {"count": len(values), "height": x.shape[0], "width": x.shape[1]}
    with rasterio.open(path, "w", transform=Affine(step, 0, west, 0, -step, north), **size, **profile) as raster:
        raster.write(values.astype(profile["dtype"]))
        for name, value in (about or {}).items():
            raster.update_tags(**value) if name == "tags" else setattr(raster, name, value)
    return path


def write_netcdf(path, axes, variables, *, classic=False, **attributes):
    """`axes` maps names to (values, attributes), and `variables` to (dimensions, values, attributes)."""
    everything = {name: ((name,), *axis) for name, axis in axes.items()} | variables
    path.parent.mkdir(parents=True, exist_ok=True)
    with netcdf_file(path, "w") if classic else h5py.File(path, "w") as root:
        for name, (values, _) in axes.items() if classic else ():
            root.createDimension(name, len(values))
        for name, (dimensions, values, about) in everything.items():
            values = np.asarray(values)
            if classic:
                variable = root.createVariable(name, values.dtype, dimensions)
                variable[:] = values
                variable._attributes.update(about)
                continue
            variable = root.create_dataset(name, data=values)
            variable.attrs.update(about)
            if name in axes:
                variable.make_scale(name)
            for axis, dimension in zip(variable.dims, dimensions, strict=True) if name not in axes else ():
                axis.attach_scale(root[dimension])
        (root._attributes if classic else root.attrs).update(attributes)
    return path
