import numpy as np
from scipy.ndimage import map_coordinates

from gis.interpolation.bilinear import bilinear


def test_points_and_whole_windows_are_scipys_within_the_grid_and_beyond_it():
    values = np.random.default_rng(0).random((3, 5, 7), np.float32)
    column, row = np.linspace(-1, 7.5, 20)[None], np.linspace(-0.5, 5, 12)[:, None]
    columns, rows = np.broadcast_arrays(column, row)
    expected = [map_coordinates(band, [rows, columns], order=1, mode="nearest") for band in values]
    for found in (bilinear(values, column, row), bilinear(values, columns, rows)):
        assert found.dtype == np.float32
        np.testing.assert_allclose(found, expected, atol=1e-6)
    np.testing.assert_allclose(bilinear(values, column, row[4:7]), np.array(expected)[:, 4:7], atol=1e-6)
