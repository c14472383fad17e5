import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.lattice import Lattice
from gis.interpolation.polynomials import Tolerance

CELLS = Places(*np.random.default_rng(0).uniform([-0.2, 44.9, -50], [0.2, 45.2, 900], (20_000, 3)).T.astype("f4"))


def carried(function):
    lattice = Lattice.under(CELLS)
    assert len(lattice.points) < len(CELLS) / 3
    values, tolerance = function(lattice.points), Tolerance(relative=2e-4)
    return lattice.at_cells(values, tolerance, lambda across: across(CELLS.longitude_deg, CELLS.latitude_deg))


def test_curves_in_height_and_the_creases_of_world_grids_are_kept():
    def light(at):
        creases = np.abs(at.longitude_deg - 1 / 24) + np.abs(at.latitude_deg - 45.125)
        return np.array([[1], [2]], np.float32) * (3 + creases) * np.exp(at.elevation_m / 700)

    np.testing.assert_allclose(carried(light), light(CELLS), rtol=3e-4)


def test_what_is_too_fine_for_the_lattice_is_refused():
    assert carried(lambda at: 10 + np.sin(100 * at.longitude_deg)[None]) is None
    assert carried(lambda at: 10 + np.abs(at.elevation_m - 400)[None] / 500) is None


def test_there_is_no_lattice_under_few_cells():
    assert Lattice.under(CELLS[:3000]) is None
