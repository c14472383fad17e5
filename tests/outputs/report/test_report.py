"""report.pdf, read as its reader would: what it says must be true of its run."""

import calendar
import re
from dataclasses import replace

import pandas as pd
import pypdf
import pytest

import sunzone
from outputs.report import findings
from outputs.report.document import write_report
from outputs.report.story import rounded
from outputs.report.summary import _tested
from outputs.text.caveats import radiation_statement
from outputs.text.vocabulary import model_name
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import composed, fiji, pdf_pages, square, squeezed

UNCERTAIN_LEAD = "A has the highest estimate, but its lead is not certain"


@pytest.fixture(scope="module")
def demo(demo_results):
    return pdf_pages(demo_results.folder)


def test_the_first_page_is_a_whole_summary_with_the_runs_figures(demo, demo_results):
    country, best = (demo_results.table(name).iloc[0] for name in ("country", "sites"))
    for layer in ("ghi", "pvout"):
        mean, share = country[f"{layer}_mean"], 1.645 * country[f"{layer}_uncertainty_pct"] / 100
        assert f"90 % likely: {mean * (1 - share):.2f} to {mean * (1 + share):.2f}" in demo[0]
        assert f"{round(mean * 365.25, -1):,.0f} kWh" in demo[0]
    leanest = calendar.month_name[int(country.filter(regex=r"pvout_\d\d$").astype(float).idxmin()[-2:])]
    for words in (
        "Solar atlas: Burkina Faso",
        f"lowest in {leanest}",
        f"about {best['lcoe_per_mwh']:.0f} USD",
        f"± {1.645 * country['ghi_uncertainty_pct']:.1f} % 90 % interval",
        "ranked on resource",
        f"{best['region']} 100 {best['p50_gwh_year']:.0f} {best['p90_gwh_year']:.0f}",
        "with a background: NASA GLDAS",
        "no position on any dispute",
        "estimated, not measured",
        "could not be checked against measured sunlight",
        "tie with the first",
    ):
        assert words in demo[0]
    assert demo[1].startswith("Contents")


def test_the_technical_ceiling_comes_after_the_sites_and_the_uncertainty(demo):
    def first_page_with(pattern):
        return next(number for number, page in enumerate(demo) if re.search(pattern, page))

    assert first_page_with("The candidate sites") < first_page_with("Every ± in") < first_page_with(r"\d GW\b")


def test_the_report_holds_every_site_rule_and_new_station_with_their_caveats(demo, demo_results):
    text, summary = " ".join(demo).replace("−", "-"), demo_results.summary
    for site in demo_results.table("sites").itertuples():
        assert f"{site.latitude:z.2f} {site.longitude:z.2f} 100 {site.p50_gwh_year:.0f} {site.p90_gwh_year:.0f}" in text
    for place in demo_results.table("next_stations").itertuples():
        assert f"{place.latitude:z.2f} {place.longitude:z.2f} {1.645 * place.uncertainty_after_pct:.2f}" in text
    removed = demo_results.table("exclusions").set_index("rule")["area_km2"]
    assert f"Built-up land {removed['built_up']:,.0f}" in text
    stored = [*summary["planning"]["statements"].values(), summary["background"]["statement"]]
    stored += [summary["land"][subject]["statement"] for subject in ("towns", "land_cover")]
    for sentence in stored:
        assert squeezed(sentence["en"].replace("−", "-")) in squeezed(text)
    for words in ("cannot size storage", "They do not decide how sunny", "protected land", "its lead is not certain"):
        assert words in text


def test_with_power_lines_the_sites_are_ranked_on_cost(hostile_results):
    first, best = pdf_pages(hostile_results.folder)[0], hostile_results.table("sites").iloc[0]
    assert f"{best['p90_gwh_year']:.0f} {best['line_km']:.1f} {best['lcoe_per_mwh']:.1f}" in first
    assert "ranked on cost" in first and "The connection is included" in first
    assert "ranked on resource" not in first


def test_an_atlas_without_stations_says_so_first(demo_results):
    report = composed(demo_results, "en", background=demo_results.summary["background"] | {"from_cells": True})
    assert "no weather station" in report.summary["kicker"]
    assert "cells of NASA POWER alone" in report.summary["trust"][0]
    assert "A station speaks for" not in str(report.blocks)


def test_the_first_page_counts_the_stations_that_were_not_scored(demo_results):
    scores = {"measured": True, "stations": 7, "monthly_rmse_pct": 6.2, "not_scored": ["A", "B"]}
    assert _tested(demo_results.summary["validation"] | scores).en.endswith("2 more stations could not be scored.")


def test_the_report_holds_every_zone_region_station_warning_and_assumption(demo, demo_results):
    text = " ".join(demo)
    for zone in demo_results.summary["zones"]:
        assert f"Zone {zone['zone']}: {model_name(zone['model'], 'en')}" in text
        assert all(station in text for station in zone["stations"])
    for row in demo_results.table("regions").itertuples():
        assert f"{row.region} {row.rank_best} to {row.rank_worst} {row.ghi_mean:.2f} ±" in text
        assert f"{row.region} {row.area_km2:,.0f} {row.eligible_km2:,.0f}" in text
    for row in demo_results.table("ranking").query("kind == 'clear_sky' and rank <= 5").itertuples():
        assert f"{row.rank} {model_name(row.model, 'en')} {row.nmae:.1f} {row.nrmse:.1f}" in text
    for warning in demo_results.summary["warnings"]:
        assert " ".join(warning["en"].split()[:4]) in text
    for words in ("k-means", "Investment 800 USD/kWp", "Real discount rate 8 %", "Guengane", "normals.csv"):
        assert words in text
    assert not re.search(r"\b(nan|None|inf)\b|\{|\(s\)", text)


def test_zones_and_regions_add_up_to_burkina_faso(demo_results):
    (country,) = demo_results.table("country")["area_km2"]
    assert country == pytest.approx(273_600, rel=0.01)
    for table in ("zones", "regions"):
        assert demo_results.table(table)["area_km2"].sum() == pytest.approx(country, rel=0.005)


def test_the_stated_rule_gives_the_tables_uncertainty_of_dni(demo, demo_results):
    rule = r"Mean DNI: ± ([\d.]+) %, from (\d) times the error of GHI and an assumed ± ([\d.]+) %"
    total, times, own = map(float, re.search(rule, " ".join(demo)).groups())
    country = demo_results.table("country").iloc[0]
    assert total == pytest.approx(1.645 * country["dni_uncertainty_pct"], abs=0.05)
    assert total**2 == pytest.approx((times * 1.645 * country["ghi_uncertainty_pct"]) ** 2 + own**2, rel=0.01)


def test_names_stay_text_and_every_letter_has_a_glyph(hostile_results):
    markup, arabic, japanese = HOSTILE_NAMES
    text = " ".join(pdf_pages(hostile_results.folder))
    assert text.count(markup) >= 3  # as a station, and in both tables of regions
    assert text.count(japanese) >= 3
    assert set(arabic) <= set(text)  # readers of PDF disagree on the order of right-to-left text
    pages = pypdf.PdfReader(hostile_results.folder / "report.pdf").pages
    fonts = " ".join(font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values())
    assert "NotoSansCJK" in fonts
    assert "DejaVuSans" in fonts


def test_one_zone_satellite_radiation_exclusions_and_many_regions(tmp_path_factory):
    results = square(tmp_path_factory.getbasetemp() / "square")
    pages = pdf_pages(results.folder)
    text = " ".join(pages)
    for words in (
        "Radiation is satellite",
        "more than all the eligible land",
        "1,200 EUR",
    ):
        assert words in pages[0]
    for words in ("Land was excluded by park.gpkg", "asked for a single zone", "EPSG:32630", "of 150 rows", "=1+1"):
        assert words in text
    assert f"too coarse for {(results.table('regions')['cells'] == 0).sum()} regions" in text
    assert float(re.search(r"The eligible land is [\d,]+ km², (\d+) %", text)[1]) == pytest.approx(50, abs=3)
    for untrue in (
        "No exclusions",
        "protected land",
        "by zone",
        "silhouette",
        "Membership",
        "DNI",
        "is darkest",
        "held out",
        "monthly model",
    ):
        assert untrue not in text


def test_in_french_with_measured_radiation_one_layer_and_no_regions(tmp_path, tmp_path_factory):
    results = fiji(tmp_path_factory.getbasetemp() / "fiji")
    write_report(results, "fr", tmp_path)
    pages = pdf_pages(tmp_path)
    text, validation = " ".join(pages), results.summary["validation"]
    assert "<img src=x onerror=alert(1)> {{ 7*7 }}" in pages[0]
    assert f"{results.summary['headline']['ghi_kwh_m2_day']:.2f}".replace(".", ",") in pages[0]
    assert f"se trompe en général de {validation['monthly_rmse_pct']:.0f} % sur un mois" in pages[0]
    assert f"{results.summary['headline']['area_km2']:,.0f} km²".replace(",", " ") in text
    assert f"{validation['idw_monthly_rmse_pct']:.1f} %".replace(".", ",") in text
    for untrue in ("Productible", "Les régions", "MWh", "la plus sombre", "n’a pas pu"):
        assert untrue not in text
    before_versions = text.partition("Logiciels")[0].replace(f"Sunzone {results.summary['versions']['sunzone']}", "")
    assert not re.search(r"(?<!CC BY )\d\.\d|\b(the|and|of|grids|domain)\b", before_versions)


@pytest.mark.samples
def test_a_mapped_monthly_model_is_named_as_such(samples, tmp_path):
    stations, models = samples / "networks" / "switzerland_meteoswiss.csv", {"mapped": "monthly"}
    settings = {"resolution": "10km", "layers": "ghi", "products": "rasters,report", "zoning": {"zones": 1}}
    results = sunzone.run(stations=stations, country="CHE", models=models, out=tmp_path, **settings)
    text = " ".join(pdf_pages(tmp_path))
    assert "divided by that of the zone’s monthly model" in text
    assert model_name(results.summary["zones"][0]["monthly_model"], "en") in text.partition("The monthly models")[2]
    assert "Zoning gained" not in text


@pytest.mark.parametrize(
    ("best", "worst", "said"),
    [
        ((1, 2, 2), (1, 3, 3), "The sunniest region is A."),
        ((1, 2, 2), (2, 3, 3), f"{UNCERTAIN_LEAD}: its likely rank is 1 to 2 of 3."),
        ((1, 1, 2), (3, 3, 3), f"{UNCERTAIN_LEAD}: its likely rank is 1 to 3 of 3."),
        ((1, 1, 3), (2, 2, 3), "The data cannot separate the sunniest regions: A, B."),
        ((1, 1, 1), (3, 3, 3), "The data cannot tell which region is the sunniest."),
    ],
)
def test_a_ranking_is_said_no_firmer_than_it_is(best, worst, said):
    regions = pd.DataFrame({"region": list("ABC"), "rank": (1, 2, 3), "rank_best": best, "rank_worst": worst})
    assert findings.sunniest(regions, most=3).en == said


@pytest.mark.parametrize(
    ("value", "en", "fr"), [(1471.7, "1,500", "1\u00a0500"), (0.01234, "0.012", "0,012"), (float("nan"), "–", "–")]
)
def test_rough_figures_are_rounded(value, en, fr):
    assert (rounded(value, 2).en, rounded(value, 2).fr) == (en, fr)


def test_the_first_page_doubts_a_pattern_that_the_stations_cannot_bear(demo_results):
    def said(**changes):
        results = replace(demo_results, summary=demo_results.summary | changes)
        return f"{radiation_statement(results, 'en')} {findings.evenness(results).en}"

    far = demo_results.summary["validation"] | {"beyond_reach_pct": 75}
    remote, by_temperature = said(validation=far, background=None), {"temperature": 6, "sunshine": 4}
    assert "75 % of the land is too far from the stations" in remote
    assert "these stations cannot show" in remote
    assert "can mistake which places are the sunniest" in said(radiation_sources=by_temperature, background=None)
    assert "let the grid, land and demand guide" in said()
    assert "let the grid, land and demand guide" not in remote
    assert "too uncertain to rule out" in said(layers={"ghi_uncertainty": {"mean": 8}})
    # A trusted background gives the pattern, so the doubts that concern stations alone no longer hold.
    with_background = said(validation=far, radiation_sources=by_temperature)
    assert "only the seasons" in with_background
    assert "too far" not in with_background and "can mistake" not in with_background
