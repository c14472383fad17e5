import re
from pathlib import Path

import pytest

from sunzone import EXAMPLE, InputError, load_study


def study_file(folder, text, encoding="utf-8"):
    (folder / "study.toml").write_text(text, encoding=encoding)
    return folder / "study.toml"


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ('contry = "Mali"', "unknown key contry. Did you mean country?"),
        ("[zoning]\nmethode = 'index'", "unknown key zoning.methode. Did you mean method?"),
        ("[zoning.weights]\nsunshin = 1", "Did you mean sunshine?"),
        ("zones = 3", "Did you mean zoning.zones? It belongs under [zoning]."),
        ("[pv]\ncountry = 'Mali'", "at the top of the file"),
        ("stations = [{ path = 'a.csv', timzone = 'UTC' }]", "unknown key stations[1].timzone. Did you mean timezone?"),
        ("[pv]\nqqq = 1", "The keys here are: "),
        ("workers = 0", "workers = 0: it should be greater than or equal to 1."),
        ("lang = 'de'", "en or fr"),
        ("resolution = 'fine'", "1km, 250m"),
        ("country = 'Mali'\nboundary = 'mali.gpkg'", "not both"),
        ("[models]\nclear_sky = { 2 = 'bird_hulstorm' }", "Did you mean 'bird_hulstrom'?"),
        ("[models]\nclear_sky = { north = 'capderou' }", "names by zone number"),
        ("[models]\ncoefficients = { angstrom_prescott = [0.3] }", "takes 2 coefficient(s)"),
        ('dem = "C:\\data\\height.tif"', "Write Windows paths with /"),
        ("[pv]\nsoiling_pct = 3,5", "line 2"),
        ("format_version = 2", "Upgrade Sunzone"),
    ],
)
def test_a_mistake_is_named_with_its_file_and_its_fix(tmp_path, text, advice):
    with pytest.raises(InputError, match=re.escape(advice)) as error:
        load_study(study_file(tmp_path, text))
    assert "study.toml" in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_notepads_encodings_are_read(tmp_path, encoding):
    assert load_study(study_file(tmp_path, 'country = "Côte d\'Ivoire"\r\n', encoding)).country == "Côte d'Ivoire"


def test_a_legacy_encoding_is_refused_at_its_line(tmp_path):
    with pytest.raises(InputError, match="line 2 is not UTF-8"):
        load_study(study_file(tmp_path, 'lang = "en"\ntitle = "Énergie"', "cp1252"))


def test_a_table_or_a_folder_given_as_the_study_points_to_the_stations_option():
    for path in (EXAMPLE.with_name("normals.csv"), EXAMPLE.parent.parent):
        with pytest.raises(InputError, match="--stations"):
            load_study(path)


def test_paths_are_relative_to_the_file_and_keywords_to_the_current_folder(tmp_path):
    study = load_study(study_file(tmp_path, "stations = ['a.csv']\nout = 'atlas'\ndem = 'b.tif'"), dem="c.tif")
    assert (study.stations[0].path, study.out, study.dem) == (tmp_path / "a.csv", tmp_path / "atlas", Path("c.tif"))


def test_keywords_override_single_keys_and_leave_the_rest_of_a_table(tmp_path):
    path = study_file(tmp_path, "country = 'Mali'\n[zoning]\nmethod = 'index'\nzones = 2")
    study = load_study(path, zones=4, boundary="outline.gpkg", lang=None)
    assert (study.zoning.zones, study.zoning.method, study.country, study.lang) == (4, "index", None, "en")


def test_every_setting_that_the_example_shows_in_a_comment_is_valid(tmp_path):
    text, uncommented = re.subn(r"^# (?=\w+ = )", "", EXAMPLE.read_text(encoding="utf-8"), flags=re.MULTILINE)
    assert uncommented > 20
    assert load_study(study_file(tmp_path, text)).planning.demand_twh_year == 3
