from itertools import combinations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputs.colours import Scale, scale, zone_colour
from outputs.layers import LAYERS

# Machado, Oliveira and Fernandes (2009), full severity, on linear RGB.
EYES = {
    "typical": np.eye(3),
    "protanopia": [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
    "deuteranopia": [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    "tritanopia": [[1.256, -0.077, -0.179], [-0.078, 0.931, 0.148], [0.005, 0.691, 0.304]],
}
RGB_TO_XYZ = np.array([[0.4124, 0.3576, 0.1805], [0.2126, 0.7152, 0.0722], [0.0193, 0.1192, 0.9505]])


def cielab(colour, eye):
    rgb = np.array(list(bytes.fromhex(colour[1:]))) / 255
    linear = np.where(rgb > 0.04045, ((rgb + 0.055) / 1.055) ** 2.4, rgb / 12.92)
    xyz = RGB_TO_XYZ @ (np.array(EYES[eye]) @ linear).clip(0, 1) / RGB_TO_XYZ.sum(axis=1)
    x, y, z = np.where(xyz > 0.008856, np.cbrt(xyz), 7.787 * xyz + 16 / 116)
    return np.array([116 * y - 16, 500 * (x - y), 200 * (y - z)])


@pytest.mark.parametrize("eye", EYES)
def test_every_ramp_darkens_steadily_for_every_eye(eye):
    for layer in LAYERS:
        lightness = [cielab(colour, eye)[0] for colour in scale(layer, {"p2": 1, "p98": 2}).colours]
        ramps = (lightness[4::-1], lightness[4:]) if layer == "ghi_adjustment" else (lightness,)
        assert max(np.diff(ramp).max() for ramp in ramps) < -3, layer


@pytest.mark.parametrize("eye", EYES)
def test_nine_zones_can_be_told_apart_by_every_eye(eye):
    colours = [cielab(zone_colour(zone), eye) for zone in range(1, 10)]
    assert min(np.linalg.norm(first - second) for first, second in combinations(colours, 2)) > 10


def test_many_zones_keep_colours_of_their_own():
    assert len({zone_colour(zone) for zone in range(1, 41)}) == 40


def test_limits_are_round_and_months_have_their_own():
    statistics = {"p2": 5.63, "p98": 6.01, "monthly": {"p2": 0.8, "p98": 6.3}}
    assert scale("ghi", statistics).ticks == (5.6, 5.7, 5.8, 5.9, 6.0, 6.1)
    assert scale("ghi", statistics).decimals == 1
    assert scale("ghi", statistics, monthly=True).ticks == (0, 1, 2, 3, 4, 5, 6, 7)


@given(
    st.sampled_from([layer for layer in LAYERS if layer not in ("eligible", "ghi_adjustment")]),
    st.floats(0, 90),
    st.floats(0, 90) | st.just(0),
)
def test_a_scale_holds_its_data_even_when_they_are_constant(layer, low, spread):
    made = scale(layer, {"p2": low, "p98": low + spread})
    assert 0 <= made.low <= low + 1e-4
    assert made.high >= low + spread - 1e-4
    assert 3 <= len(made.ticks) <= 8
    assert np.diff(made.ticks) == pytest.approx(made.ticks[1] - made.ticks[0])


def test_colours_blend_and_stop_at_the_ends():
    grey = Scale(2, 4, ("#000000", "#646464", "#c8c8c8"), (2, 3, 4))
    assert [grey.colour(value) for value in (0, 2.5, 4, 9)] == ["#000000", "#323232", "#c8c8c8", "#c8c8c8"]


@given(st.floats(-40, 40), st.floats(0, 40))
def test_no_adjustment_is_the_palest_colour_whichever_way_the_stations_pull(low, spread):
    made = scale("ghi_adjustment", {"p2": low, "p98": low + spread})
    assert made.low - 1e-4 <= low <= low + spread <= made.high + 1e-4
    assert made.colour(0) == max(made.colours, key=lambda colour: cielab(colour, "typical")[0])


def test_eligible_land_runs_from_none_to_all_and_distance_from_the_line():
    statistics = {"p2": 61, "p98": 93}
    land, distance = scale("eligible", statistics), scale("grid_distance", statistics)
    assert (land.low, land.high, land.open_below, land.open_above) == (0, 100, False, False)
    assert (distance.low, distance.high, distance.open_below, distance.open_above) == (0, 100, False, True)
