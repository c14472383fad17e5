"""What the page is told about an atlas, from its results folder."""

from typing import Any

import numpy as np
import pandas as pd
import shapely

from gis.eligibility.rules import RULE_LABELS
from gis.land.boundary import Boundary, neighbours
from outputs.colours import INK, zone_colour
from outputs.layers import LAYERS
from outputs.legends import BOUNDARIES, LAND_LAYERS, ZONING_LAYERS, layer_unit
from outputs.results.folder import Results
from outputs.text.caveats import (
    EXPLANATIONS,
    atlas_title,
    background_statement,
    credit_lines,
    land_statement,
    likely_range,
    radiation_statement,
)
from outputs.text.vocabulary import MODEL_STATUS, SHORT_LAYERS, model_name
from outputs.webmap.frame import Frame
from outputs.webmap.outlines import label_point, outlines, small_outlines
from outputs.webmap.places import MOST_RANKED, ranked_places, town_data
from outputs.webmap.power_lines import network_data
from outputs.webmap.rasters import raster_sets
from outputs.webmap.stations import station_data
from outputs.webmap.words import SENTENCES
from sunzone_base.arrays import Z_90, Array
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, joined, listed, phrase, verbatim
from sunzone_base.months import MONTHS, SHORT_MONTHS

_MOST_CELLS_ACROSS = 2000  # the page never holds more, however fine the grid


def map_content(results: Results, lang: Lang) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """The data that the page's scripts read, but for the rasters; and each outline layer's GeoJSON, in its order."""
    frame = Frame.of(results)
    zones, regions = results.features("zones"), results.features("regions")
    zones, regions = (each[shapely.area(each.geometry.to_numpy()) > 0] for each in (zones, regions))
    border, zone_shapes, region_shapes = (frame.lonlat(each) for each in (results.features("boundary"), zones, regions))
    land, land_names = _surroundings(shapely.union_all(border), results, lang)
    bounds_deg, grid = shapely.total_bounds(border), results.summary["grid"]
    atlas = {
        "layers": {name: _layer(results, name, lang) for name in results.layers},
        "months": [month.text(lang) for month in MONTHS],
        "shortMonths": [month.text(lang) for month in SHORT_MONTHS],
        "ink": INK,
        "deviationsIn90": Z_90,
        "errorTerms": {
            layer: terms | {"name": SHORT_LAYERS[layer].text(lang)}
            for layer, terms in results.summary["error_terms"].items()
        },
        "nationalUncertaintyPct": results.summary["headline"]["ghi_uncertainty_pct"],
        "reachKm": results.summary["validation"]["reach_km"],
        "zones": _zones(results, dict(zip(zones["zone"], zone_shapes, strict=True)), lang),
        "regions": [
            {"name": str(name), "at": label_point(shape)}
            for name, shape in zip(regions["region"], region_shapes, strict=True)
        ],
        "neighbours": land_names,
        "stations": station_data(results, frame, lang),
        "towns": town_data(results, frame),
        "network": network_data(results, frame, bounds_deg, lang),
        "ranked": ranked_places(results, frame, lang),
        "locator": frame.locator(bounds_deg, min(max(grid["width"], grid["height"]), _MOST_CELLS_ACROSS)),
    }
    sites = frame.lonlat(results.features("sites").head(MOST_RANKED))
    shapes = {"neighbours": land, "zones": zone_shapes, "regions": region_shapes, "border": border}
    return atlas, {name: outlines(geometries) for name, geometries in shapes.items()} | {"sites": small_outlines(sites)}


def raster_content(results: Results, lang: Lang, room_characters: int) -> dict[str, Any]:
    """The rasters, as fine as there is room for, and how fine that is."""
    rasters = raster_sets(results, room_characters)
    return {"rasters": rasters, "resolution": _resolution(rasters, results.summary["grid"]["cell_size_km"], lang)}


def about(results: Results, lang: Lang) -> dict[str, Any]:
    """The text of the page's side panel."""
    summary = results.summary
    background = background_statement(results)
    land = [land_statement(results, subject) for subject in ("regions", "towns", "land_cover")]
    version, date = summary["versions"]["sunzone"], summary["created"][:10]
    files = listed([entry["name"] for entry in summary["inputs"]], most=12)
    return {
        "title": atlas_title(results, lang),
        "headline": _headline(results.table("country").iloc[0], lang),
        "measured": bool(summary["radiation_sources"].get("measured")),
        "radiation": radiation_statement(results, lang),
        "validation": verbatim(summary["validation"]["statement"]).text(lang),
        "background": background.text(lang) if background else "",
        "land": [words.text(lang) for words in land if words],
        "boundaries": BOUNDARIES.text(lang),
        "menu": _menu(results.layers, lang),
        "warnings": [verbatim(warning).text(lang) for warning in summary["warnings"]],
        "credits": credit_lines(results, lang),
        "inputs": _say("inputs", lang, files=files),
        "made": _say("made", lang, version=version, date=date),
    }


def _say(key: str, lang: Lang, **values: Any) -> str:
    return SENTENCES[key].filled(**values).text(lang)


def _headline(country: pd.Series, lang: Lang) -> list[dict[str, str]]:
    return [
        {
            "label": _say(layer, lang),
            "value": format_number(country[f"{layer}_mean"], ".2f", lang),
            "unit": LAYERS[layer].unit.text(lang),
            "range": likely_range(country, layer).text(lang),
        }
        for layer in ("ghi", "pvout")
        if f"{layer}_mean" in country
    ]


def _menu(layers: list[str], lang: Lang) -> dict[str, list[str]]:
    """The layers under the headings of the page's list."""
    method = ("clearsky_ghi", "ghi_uncertainty", "ghi_adjustment", *ZONING_LAYERS)
    headings = {
        "resource": [layer for layer in layers if layer not in (*LAND_LAYERS, *method)],
        "land": [layer for layer in layers if layer in LAND_LAYERS],
        "method": [layer for layer in layers if layer in method],
    }
    return {_say(key, lang): members for key, members in headings.items() if members}


def _layer(results: Results, name: str, lang: Lang) -> dict[str, Any]:
    layer = LAYERS[name]
    explanation = joined([EXPLANATIONS[name], *(_land_excluded(results) if name == "eligible" else [])])
    return {
        "title": layer.title.text(lang),
        "unit": layer_unit(results, name).text(lang),
        "decimals": layer.decimals,
        "explanation": explanation.text(lang),
    }


def _land_excluded(results: Results) -> list[Phrase]:
    """What each rule took from the eligible land, as a sentence; or nothing, if none took much."""
    shares = [
        phrase("{rule} {pct:.1f}\u00a0%", rule=RULE_LABELS[row["rule"]].changed(str.lower), pct=row["share_pct"])
        for row in results.table("exclusions").to_dict("records")
        if row["rule"] != "eligible" and row["share_pct"] >= 0.05
    ]
    return [phrase("Left out: {shares}.", shares=joined(shares, " · "))] if shares else []


def _resolution(rasters: dict[str, Any], grid_km: float, lang: Lang) -> str:
    factors = {period: raster_set["factor"] for period, raster_set in rasters.items()}
    sizes = {period: float(f"{factor * grid_km:.2g}") for period, factor in factors.items()}
    cells = _say("cells" if len(set(sizes.values())) == 1 else "twoCells", lang, **sizes)
    return f"{cells} {_say('averaged', lang, km=float(f'{grid_km:.2g}'))}" if max(factors.values()) > 1 else cells


def _zones(results: Results, shapes: dict[int, shapely.Geometry], lang: Lang) -> list[dict[str, Any]]:
    """The zones that have land; one made only of stations abroad has none."""
    described = {zone["zone"]: zone for zone in results.summary["zones"]}

    def model(zone: dict[str, Any]) -> str:
        name = model_name(zone["model"], lang)
        return name if zone["status"] == "confirmed" else f"{name} ({MODEL_STATUS[zone['status']].text(lang)})"

    return [
        {
            "zone": int(zone),
            "colour": zone_colour(zone),
            "model": model(described[zone]),
            "reason": verbatim(described[zone]["reason"]).text(lang),
            "at": label_point(shape),
        }
        for zone, shape in shapes.items()
    ]


def _surroundings(border: shapely.Geometry, results: Results, lang: Lang) -> tuple[Array, list[dict[str, Any]]]:
    """All the land that a wide screen shows, the country's own included, and the names of the countries nearby."""
    west, south, east, north = border.bounds
    extent = max(east - west, north - south)
    countries = neighbours(Boundary(phrase(""), None, border.envelope.buffer(min(extent / 2, 10)), ""))
    abroad = border.envelope.buffer(extent / 10, join_style="mitre") - border.simplify(extent / 500)
    own_name = results.summary["country"]["en"]
    names = []
    for country in countries[countries.intersects(abroad) & (countries["name_en"] != own_name)].itertuples():
        seen = shapely.make_valid(country.geometry.simplify(extent / 500)) & abroad
        if seen.area > (extent / 20) ** 2:
            names.append({"name": getattr(country, f"name_{lang}"), "at": label_point(seen)})
    return np.asarray(countries.geometry), names
