"""NetCDF's two containers behind one face: version 4 is HDF5, and SciPy reads the classic format."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from irradiance.background.formats.files import GridFile
from irradiance.background.formats.part import unreadable
from sunzone_base.arrays import Array

_CHUNK_CACHE_BYTES = 64_000_000


class Variable(NamedTuple):
    dimensions: tuple[str, ...]
    attributes: dict[str, Any]
    stored: Any  # indexed like an array

    def text(self, attribute: str) -> str:
        return str(self.attributes.get(attribute, ""))

    def values(self, index: tuple[slice | int, ...] = ()) -> Array:
        """Unpacked, with NaN for no data."""
        stored = np.array(self.stored[index])
        values = stored.astype(float)
        for attribute in ("_FillValue", "missing_value"):
            fills = np.atleast_1d(self.attributes.get(attribute, []))
            if fills.dtype.kind in "iuf":
                values[np.isin(stored, fills.astype(stored.dtype) if stored.dtype.kind == "f" else fills)] = np.nan
        return values * self.attributes.get("scale_factor", 1) + self.attributes.get("add_offset", 0)


@contextmanager
def open_netcdf(file: GridFile) -> Iterator[tuple[dict[str, Variable], dict[str, Any]]]:
    """A file's variables, and its global attributes."""
    try:
        with _classic(file) if file.start.startswith(b"CDF") else _hdf5(file) as content:
            yield content
    except (OSError, TypeError, IndexError, KeyError) as error:
        raise unreadable(file, error) from None


@contextmanager
def _hdf5(file: GridFile) -> Iterator[tuple[dict[str, Variable], dict[str, Any]]]:
    import h5py

    with h5py.File(file.on_disk(), "r", locking=False, rdcc_nbytes=_CHUNK_CACHE_BYTES) as root:
        variables = {}
        for name, stored in root.items():
            # A dimension with no variable of its own is stored as an empty one.
            if isinstance(stored, h5py.Dataset) and b"not a netCDF variable" not in np.bytes_(
                stored.attrs.get("NAME", "")
            ):
                dimensions = tuple(axis[0].name.lstrip("/") if len(axis) else name for axis in stored.dims)
                variables[name] = Variable(dimensions, _plain(stored.attrs), stored)
        yield variables, _plain(root.attrs)


@contextmanager
def _classic(file: GridFile) -> Iterator[tuple[dict[str, Variable], dict[str, Any]]]:
    from scipy.io import netcdf_file

    try:
        root = netcdf_file(file.on_disk(), mmap=True)
    except ValueError as error:
        raise unreadable(file, error) from None
    with root:
        variables = {
            name: Variable(stored.dimensions, _plain(stored._attributes), _Mapped(root, name))
            for name, stored in root.variables.items()
        }
        yield variables, _plain(root._attributes)


@dataclass(frozen=True)
class _Mapped:
    """A classic file's variable, by name: SciPy cannot close a file while anything else holds its arrays."""

    root: Any
    name: str

    @property
    def shape(self) -> tuple[int, ...]:
        return self.root.variables[self.name].shape

    def __getitem__(self, index: Any) -> Array:
        return np.array(self.root.variables[self.name].data[index])


def _plain(attributes: Mapping[str, Any]) -> dict[str, Any]:
    """Text as str, and single numbers out of their arrays."""
    plain = {}
    for name in attributes.keys() - {"DIMENSION_LIST", "REFERENCE_LIST"}:
        value = attributes[name]
        value = value.ravel()[0] if isinstance(value, np.ndarray) and value.size == 1 else value
        plain[name] = value.decode(errors="replace") if isinstance(value, bytes) else value
    return plain
