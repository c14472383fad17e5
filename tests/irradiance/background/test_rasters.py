import shutil
import tarfile

import numpy as np
import pytest

from gis.land.boundary import load_country
from irradiance.background.units import parse_unit
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import (
    DAYS,
    POINTS,
    SEASONS,
    TRUE_MONTHS,
    codes,
    load,
    monthly,
    write_raster,
    year_of,
    yearly,
)

TRUE_YEAR = year_of(TRUE_MONTHS)
ATLAS = "Ghana_GISdata_LTAy_{}Totals_GlobalSolarAtlas-v2_{}"
FRENCH = "janvier février mars avril mai juin juillet août septembre octobre novembre décembre"


def times(factor, field=yearly):
    return lambda *where: factor * field(*where)


def atlas_folder(parent, totals="AvgDaily", suffix=".tif"):
    folder, days = parent / ATLAS.format(totals, suffix[1:].upper()), 1 if totals == "AvgDaily" else 365.25
    profile = {"driver": "AAIGrid"} if suffix == ".asc" else {"nodata": 1.1754943508222875e-38}
    for name, factor in {"GHI": 1, "DNI": 0.7, "DIF": 0.5, "GTI": 1.03, "PVOUT": 0.8, "monthly/PVOUT_01": 0.9}.items():
        write_raster(folder / f"{name}{suffix}", times(factor * days), step=0.25, **profile)
    write_raster(folder / f"TEMP{suffix}", times(5), step=0.25, **profile)
    (folder / "GHI.tif.pdf").write_text("metadata")
    return folder


@pytest.mark.parametrize(
    ("totals", "suffix", "archive"),
    [
        ("AvgDaily", ".tif", None),
        ("YearlyMonthly", ".tif", "zip"),
        ("AvgDaily", ".asc", "zip"),
        ("Yearly", ".tif", "gztar"),
    ],
)
def test_a_download_of_the_atlas_gives_all_three_quantities(tmp_path, totals, suffix, archive):
    path = atlas_folder(tmp_path / "unpacked", totals, suffix)
    if archive:
        path = shutil.make_archive(tmp_path / "download", archive, path.parent)
    background = load(path)
    assert year_of(background.ghi.at(POINTS)) == pytest.approx(TRUE_YEAR, rel=1e-3)
    assert background.dni.at(POINTS)[0] == pytest.approx(0.7 * TRUE_YEAR, rel=1e-3)
    assert background.dif.at(POINTS)[0] == pytest.approx(0.5 * TRUE_YEAR, rel=1e-3)
    origin = background.ghi.origins[0]
    assert (origin.name.en, origin.kind, origin.terrain_shaded) == ("Global Solar Atlas", "satellite", True)
    assert not background.notices and len(background.files) == (1 if archive else 3)


def test_daily_and_yearly_totals_side_by_side_are_not_averaged(tmp_path):
    atlas_folder(tmp_path), atlas_folder(tmp_path, "YearlyMonthly")
    assert year_of(load(tmp_path).ghi.at(POINTS)) == pytest.approx(TRUE_YEAR, rel=1e-3)


@pytest.mark.parametrize("factor", [1, 3.6, 365.25, 1000, 3600, 3.6e6, 1000 / 24])
def test_an_untagged_unit_is_the_only_one_that_is_possible(tmp_path, factor):
    background = load(write_raster(tmp_path / "sun.tif", times(factor)))
    assert year_of(background.ghi.at(POINTS)) == pytest.approx(TRUE_YEAR, rel=1e-3)
    assert codes(background) == ["background_unit"]


def test_two_possible_units_are_refused_and_the_advice_works(tmp_path):
    path = write_raster(tmp_path / "ghi.tif", lambda *where: monthly(*where) * DAYS[:, None, None])
    with pytest.raises(InputError, match=r'possible in kWh/m2/month, W/m2\..*units = "kWh/m2/month"'):
        load(path)
    assert load({"path": path, "units": "kWh/m2/month"}).ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)


def test_yearly_megajoules_do_not_pass_for_daily_watt_hours(tmp_path):
    with pytest.raises(InputError, match="MJ/m2/year, Wh/m2/day"):
        load(write_raster(tmp_path / "ghi.tif", times(3.6 * 365.25)))


def test_a_tag_settles_the_unit_and_a_wrong_one_is_refused(tmp_path):
    tagged = {"units": ["W m-2"] * 12, "scales": [0.1] * 12}
    path = write_raster(tmp_path / "a.tif", times(10_000 / 24, monthly), dtype="int16", about=tagged)
    assert load(path).ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=2e-3)
    with pytest.raises(InputError, match="cannot be GHI here in W/m2"):
        load(write_raster(tmp_path / "b.tif", about={"units": ["W/m2"]}))


@pytest.mark.parametrize(
    ("text", "unit"),
    [
        ("kW-hr/m^2/day", "kWh/m2/day"),
        ("J m**-2", "J/m2"),
        ("kWh m-2 d-1", "kWh/m2/day"),
        ("kWh/m² per year", "kWh/m2/year"),
        ("kWh/m²/jour", "kWh/m2/day"),
        ("W/m^2/day", "W/m2"),
        ("kWh/kWp", "None"),
    ],
)
def test_units_as_files_spell_them(text, unit):
    assert str(parse_unit(text)) == unit


@pytest.mark.parametrize(
    "names",
    [
        [f"wc2.1_10m_srad_{month:02}" for month in range(1, 13)],
        [f"ghi{month}" for month in range(1, 13)],
        [f"rayonnement {month}" for month in FRENCH.split()],
        [f"ghi_2019-{month:02}_v2" for month in range(1, 13)],
    ],
)
def test_twelve_files_take_their_months_from_their_names(tmp_path, names):
    paths = [
        write_raster(tmp_path / f"{name}.tif", times(share), step=0.5)
        for name, share in zip(names, SEASONS, strict=True)
    ]
    assert load(tmp_path).ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)
    assert load(*reversed(paths)).ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)
    with pytest.raises(InputError, match=r"too short for normals.*month 7\."):
        load(*paths[:6], *paths[7:])


def test_one_months_file_is_no_year_but_a_countrys_code_is_no_month(tmp_path):
    with pytest.raises(InputError, match="too short for normals"):
        load(write_raster(tmp_path / "GHI_07.tif"))
    morocco = write_raster(tmp_path / "GHI_MAR.tif", lambda x, y: 5.4 + 0 * x, box=(-18, 20, 0, 37), step=1)
    assert not load(morocco, land=load_country("MAR")).ghi.origins[0].monthly


def test_named_bands_are_put_in_order(tmp_path):
    names = FRENCH.split()
    about = {"descriptions": ["année", *names[6:], *names[:6]]}
    path = write_raster(
        tmp_path / "ghi.tif", lambda *at: np.vstack([[yearly(*at)], np.roll(monthly(*at), 6, 0)]), about=about
    )
    assert load(path).ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)


@pytest.mark.parametrize(
    "layout",
    [
        {"crs": 32630, "box": (500_000, 700_000, 1_200_000, 1_400_000), "step": 5000},
        {"crs": 3857, "box": (-400_000, 700_000, 400_000, 1_400_000), "step": 20_000},
        {"box": (0, -90, 360, 90), "step": 1},
        {"box": (-0.125, 0.125, 359.875, 20.125), "step": 0.25},
        {"box": (356, 6, 364, 13)},
        {"without_crs": True},
    ],
)
def test_any_crs_resolution_and_longitudes(tmp_path, layout):
    background = load(write_raster(tmp_path / "ghi.tif", **layout))
    assert year_of(background.ghi.at(POINTS)) == pytest.approx(TRUE_YEAR, rel=5e-4)
    assert "background_partial" not in codes(background)


@pytest.mark.parametrize(
    ("fill", "nodata"), [(np.nan, 1e-38), (-9999, None), (0, None), (65535, None), (3e38, None), (7, 7)]
)
def test_no_data_however_it_is_written_leaves_no_mark(tmp_path, fill, nodata):
    path = write_raster(
        tmp_path / "ghi.tif", lambda x, y: np.where(x > 1.5, fill, yearly(x, y)), nodata=nodata, step=0.02
    )
    edge = type(POINTS)(np.array([1.4, 1.499]), np.array([9.0, 9.0]), np.zeros(2))
    ghi = load(path).ghi
    assert year_of(ghi.at(edge)) == pytest.approx(yearly(edge.longitude_deg, 9), rel=1e-3)
    assert year_of(ghi.smooth(edge)) == pytest.approx(yearly(edge.longitude_deg, 9), rel=0.01)


def stretched(longitude, latitude):
    values = yearly(longitude, latitude)
    return 255 * (values - values.min()) / np.ptp(values)


@pytest.mark.parametrize(
    ("name", "layout", "cause"),
    [
        ("PVOUT.tif", {"field": times(0.8)}, "marked PVOUT"),
        ("benin_GTI_opta.tif", {}, "marked GTI"),
        ("yield.tif", {"about": {"units": ["kWh/kWp"]}}, "marked kWh/kWp"),
        ("layer.tif", {"field": times(0.75), "about": {"tags": {"about": "Global Solar Atlas"}}}, "as PVOUT or DNI"),
        ("ghi.tif", {"field": stretched, "dtype": "uint8"}, "is a picture"),
        ("ghi.tif", {"field": stretched}, "is a picture"),
        ("ghi.tif", {"field": times(14)}, "cannot be GHI here in any usual unit"),
        ("ghi.tif", {"field": lambda *at: monthly(*at)[:5]}, "has 5 bands"),
        ("ghi.tif", {"field": lambda *at: monthly(*at) * np.r_[2, [0.9] * 11][:, None, None]}, "month 1 has more"),
        ("ghi.tif", {"box": (40, -25, 50, -12)}, "no value over the study's land"),
        ("ghi.tif", {"field": times(np.nan)}, "no value over the study's land"),
        ("ghi.tif", {"crs": 32630, "box": (5e5, 7e5, 12e5, 14e5), "step": 5e4, "without_crs": True}, "no coordinate"),
    ],
)
def test_refusals_name_the_file_and_the_cause(tmp_path, name, layout, cause):
    with pytest.raises(InputError, match=f"{name}.*{cause}"):
        load(write_raster(tmp_path / name, **layout))


@pytest.mark.parametrize("name", ["ghi.tif", "ghi.zip", "ghi.nc", "ghi.tar.gz"])
def test_a_download_that_was_cut_short(tmp_path, name):
    whole = write_raster(tmp_path / "whole" / "ghi.tif").read_bytes()
    start = {"ghi.tif": b"", "ghi.zip": b"PK\3\4", "ghi.nc": b"\x89HDF\r\n\x1a\n", "ghi.tar.gz": b"\x1f\x8b"}[name]
    (tmp_path / name).write_bytes(start + whole[: len(whole) // 2])
    with pytest.raises(InputError, match=f"{name} cannot be (read|unpacked)"):
        load(tmp_path / name)


def test_paths_with_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match=r"powr does not exist.*builtin, none or power"):
        load(tmp_path / "powr")
    write_raster(tmp_path / "PVOUT.tif")
    with pytest.raises(InputError, match="holds no grid of GHI"):
        load(tmp_path)


def test_an_archive_is_unpacked_inside_its_own_folder(tmp_path):
    with tarfile.open(tmp_path / "ghi.tar", "w") as archive:
        archive.add(write_raster(tmp_path / "a.tif"), f"../../..{tmp_path}/ghi.tif")
    assert year_of(load(tmp_path / "ghi.tar").ghi.at(POINTS)) == pytest.approx(TRUE_YEAR, rel=1e-3)
    assert not (tmp_path / "ghi.tif").exists()


def test_only_a_folder_that_is_named_as_a_quantity_gives_it_to_its_files(tmp_path):
    assert load(write_raster(tmp_path / "DNI" / "mean.tif", times(0.7))).dni is not None
    assert load(write_raster(tmp_path / "DNI study" / "mean.tif")).dni is None


def test_an_ascii_grid_that_writes_nan_and_starts_with_whole_numbers(tmp_path):
    header = "ncols 4\nnrows 4\nxllcorner -4\nyllcorner 6\ncellsize 2\nNODATA_value nan\n"
    (tmp_path / "GHI.asc").write_text(header + "nan nan 5 5\n" + "5.25 5.25 5.25 5.25\n" * 3)
    assert year_of(load(tmp_path / "GHI.asc").ghi.at(POINTS)) == pytest.approx(5.25, rel=1e-3)


def test_the_study_has_the_last_word(tmp_path):
    path = write_raster(tmp_path / "ghi.tif", times(0.7))
    said = {"quantity": "dni", "kind": "reanalysis", "terrain_shaded": True, "credit": "Our service"}
    background = load({"path": path} | said)
    (origin,) = background.dni.origins
    assert (origin.kind, origin.terrain_shaded, origin.credit.en) == ("reanalysis", True, "Background: Our service")
    assert background.ghi.origins[0].kind == "builtin"


@pytest.mark.samples
def test_real_downloads(samples):
    folder, benin = samples / "backgrounds", load_country("BEN")
    parakou = type(POINTS)(np.array([2.62]), np.array([9.35]), np.zeros(1))
    in_2017, since = (
        load(folder / name, land=benin, points=parakou) for name in ("gsa_benin_GHI.tif", "gsa_world_GHI.tif")
    )
    assert year_of(in_2017.ghi.at(parakou)) == pytest.approx(year_of(since.ghi.at(parakou)), rel=0.04)
    assert not in_2017.notices and not since.notices
    with pytest.raises(InputError, match="marked PVOUT"):
        load(folder / "gsa_benin_PVOUT.tif", land=benin)
    with pytest.raises(InputError, match="too short for normals"):
        load(folder / "sarah_SIS_one_day.nc", land=load_country("LUX"))
