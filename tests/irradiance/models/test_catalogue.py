import pickle

import numpy as np
import pytest
from pydantic import ValidationError

from irradiance.atmosphere import sun
from irradiance.atmosphere.state import Atmosphere
from irradiance.models import catalogue
from irradiance.models.catalogue import get_model, models, register_model
from irradiance.models.clear_days import clear_days
from irradiance.ranking.on_series import rank_clear_sky
from irradiance.ranking.settings import RankingSettings
from sunzone_base.messages import InputError
from tests.irradiance.ranking.series import run_bench, sites_at, twelve_days


@pytest.fixture(autouse=True)
def own_catalogue(monkeypatch):
    monkeypatch.setattr(catalogue, "_MODELS", dict(catalogue._MODELS))


def three_quarters(zenith_deg, air):
    return 0.75 * air.dni_extra_w_m2 * np.cos(np.radians(zenith_deg))


def test_names_that_are_nearly_right_get_a_suggestion():
    with pytest.raises(InputError, match="Did you mean 'bird_hulstrom'"):
        get_model("Bird-Hulstrom")
    with pytest.raises(InputError, match="no clear-sky model named 'hussain'"):
        get_model("hussain", "clear_sky")
    assert get_model("ghouard:average") is get_model("ghouard")
    with pytest.raises(InputError):
        get_model("capderou:average")


def test_models_can_be_sent_to_other_processes():
    assert [model.name for model in pickle.loads(pickle.dumps(models()))] == [model.name for model in models()]


def test_a_users_model_is_mapped_and_can_win():
    model = register_model("three_quarters", three_quarters)
    total = clear_days(model, Atmosphere(45, 0, 100, sun.dni_extra_w_m2(100))).ghi_kwh_m2_day
    assert total == pytest.approx(0.75 * sun.extraterrestrial_kwh_m2_day(45, 100))
    series = twelve_days().query("station == 'Dori'").set_index("time", drop=False).rename_axis(None)
    air = Atmosphere(dni_extra_w_m2=sun.dni_extra_w_m2(series.index.day_of_year))
    series["ghi_w_m2"] = three_quarters(sun.position_at_time(series.index, 14, 0).zenith_deg, air)
    best = rank_clear_sky(run_bench(series, sites_at(["Dori"], 14, 0, 0), {"linke_turbidity": 3}), ["Dori"]).iloc[0]
    assert (best["model"], best["status"]) == ("three_quarters", "user")


def test_a_users_model_that_gives_nonsense_is_named():
    model = register_model("broken", lambda zenith_deg, air: 80 - zenith_deg)
    with pytest.raises(InputError, match=r"'broken' gave .* negative"):
        clear_days(model, Atmosphere())


@pytest.mark.parametrize(
    "arguments",
    [("capderou", three_quarters), ("=1+1", three_quarters), ("mine", 3), ("mine", three_quarters, "daily")],
)
def test_bad_registrations_are_refused(arguments):
    with pytest.raises(InputError):
        register_model(*arguments)


def test_candidates_narrow_only_their_own_kind():
    settings = RankingSettings(models=["ineichen", "liu_jordan:average"])
    assert [model.name for model in settings.candidates("clear_sky")] == ["liu_jordan", "ineichen"]
    assert settings.candidates("monthly") == models("monthly")


@pytest.mark.parametrize(
    "settings",
    [
        {"models": ["perez"]},
        {"models": ["brid"]},
        {"statistic": "mape"},
        {"seasons": {"a": [1], "b": [1]}},
        {"seasons": {"a": [13]}},
    ],
)
def test_bad_ranking_settings_are_refused(settings):
    with pytest.raises(ValidationError):
        RankingSettings(**settings)
