import numpy as np
import pandas as pd
import pvlib
import pytest

from sunzone import InputError, clear_sky, models

TIMES = pd.date_range("2024-06-21", periods=48, freq="30min", tz="Australia/Sydney")
SYDNEY = pvlib.location.Location(-33.87, 151.21, altitude=40)


def test_ineichen_is_pvlibs():
    ours = clear_sky("ineichen", TIMES, SYDNEY.latitude, SYDNEY.longitude, elevation_m=40, linke_turbidity=3)
    theirs = SYDNEY.get_clearsky(TIMES, linke_turbidity=3)
    assert ours.index.equals(theirs.index)
    assert list(ours) == list(theirs)
    high = SYDNEY.get_solarposition(TIMES)["zenith"] < 75
    np.testing.assert_allclose(ours[high], theirs[high], rtol=0.01)


def test_every_model_closes_and_is_dark_at_night():
    cos_zenith = np.cos(np.radians(SYDNEY.get_solarposition(TIMES)["zenith"]))
    for model in models("clear_sky"):
        sky = clear_sky(model, TIMES, SYDNEY.latitude, SYDNEY.longitude, 40)
        np.testing.assert_allclose(sky["ghi"], sky["dni"] * cos_zenith.clip(0) + sky["dhi"], atol=1)
        assert (sky[cos_zenith < 0] == 0).all(axis=None)
        assert 350 < sky["ghi"].max() < 700


def test_the_time_zone_only_names_the_instants():
    local, utc = (clear_sky("bird_hulstrom", times, -33.87, 151.21) for times in (TIMES, TIMES.tz_convert("UTC")))
    np.testing.assert_array_equal(local, utc)
    assert clear_sky("bird_hulstrom", TIMES[24], -33.87, 151.21).equals(local.iloc[[24]])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("bird_hulstrom", TIMES.tz_localize(None), 0, 0), "time zone"),
        (("bird_hulstrom", ["noon"], 0, 0), "cannot be read"),
        (("bird_hulstrom", TIMES.insert(0, pd.NaT), 0, 0), "missing"),
        (("bird_hulstrom", TIMES, 151, -33), "Latitude comes first"),
        (("angstrom_prescott", TIMES, 0, 0), "no clear-sky model"),
    ],
)
def test_a_mistake_is_named(arguments, words):
    with pytest.raises(InputError, match=words):
        clear_sky(*arguments)
