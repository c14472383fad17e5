"""Towns, candidate sites and places for new stations, as the page shows them."""

from typing import Any

import pandas as pd
import shapely

from outputs.colours import NEXT_STATION, SITE
from outputs.legends import layer_unit
from outputs.results.folder import Results
from outputs.text.caveats import planning_statement
from outputs.webmap.frame import Frame
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, joined, number, phrase

MOST_RANKED = 200

Row = dict[str, Any]


def town_data(results: Results, frame: Frame) -> list[list[Any]]:
    """The name, latitude and longitude of each town: the capital, then from the largest down."""
    towns = results.features("towns")
    if towns.empty:
        return []
    towns = towns.sort_values("capital", ascending=False, kind="stable")
    positions = shapely.get_coordinates(frame.lonlat(towns))[:, ::-1].round(3).tolist()
    return [[str(name), *position] for name, position in zip(towns["name"], positions, strict=True)]


def ranked_places(results: Results, frame: Frame, lang: Lang) -> dict[str, dict[str, Any]]:
    """The sites and the next stations, best first, each with the finished words of its card."""
    cost_unit = layer_unit(results, "lcoe")

    def kind(table: str, colour: str, card: Any, *notes: str) -> dict[str, Any]:
        rows = results.table(table).head(MOST_RANKED).to_dict("records")
        return {
            "colour": colour,
            "notes": [words.text(lang) for subject in notes if (words := planning_statement(results, subject))],
            "places": [_place(row, frame, lang) | _in_words(card(row), lang) for row in rows],
        }

    return {
        "sites": kind("sites", SITE, lambda row: _site(row, cost_unit), "ranking", "ties", "p90"),
        "next": kind("next_stations", NEXT_STATION, _next_station, "next_stations"),
    }


def _place(row: Row, frame: Frame, lang: Lang) -> dict[str, Any]:
    town, region = (row[column] if pd.notna(row[column]) else "" for column in ("town", "region"))
    where = (
        phrase("{km:.0f}\u00a0km from {town}", km=row["town_km"], town=town) if town and row["town_km"] >= 1 else town
    )
    return {
        "rank": row["rank"],
        "at": [round(row["latitude"], 4), round(float(frame.unwrap(row["longitude"])), 4)],
        "near": str(town or region),
        "where": joined([part for part in (where, region) if part], " · ").text(lang),
    }


def _site(row: Row, cost_unit: Phrase) -> dict[str, Any]:
    def amount(column: str, decimals: int, unit: Phrase | str) -> Phrase | None:
        return joined([number(row[column], f",.{decimals}f"), unit], "\u00a0") if pd.notna(row[column]) else None

    cost_decimals, yield_decimals = int(row["lcoe_per_mwh"] < 1000), int(row["p50_gwh_year"] < 100)
    a_year = phrase("GWh/year")
    cost = amount("lcoe_per_mwh", cost_decimals, cost_unit)
    connected = pd.notna(row["line_km"])
    ranks = phrase("{best} to {worst}", best=int(row["rank_best"]), worst=int(row["rank_worst"]))
    return {
        "name": phrase("Site {rank}", rank=row["rank"]),
        "figure": cost,
        "facts": {
            phrase("Capacity"): amount("capacity_mw", int(row["capacity_mw"] < 10), "MW"),
            phrase("Area"): amount("area_km2", 1, "km²"),
            phrase("Expected yield (P50)"): amount("p50_gwh_year", yield_decimals, a_year),
            phrase("A lender’s yield (P90)"): amount("p90_gwh_year", yield_decimals, a_year),
            phrase("Cost with the connection" if connected else "Cost without a connection"): cost,
            phrase("Of which the connection"): amount("connection_per_mwh", cost_decimals, cost_unit),
            phrase("Distance to the grid"): amount("line_km", 1, "km"),
            phrase("Voltage there"): amount("line_kv", 0, "kV"),
            phrase("Rank (90 % interval)"): ranks if row["rank_best"] < row["rank_worst"] else None,
        },
    }


def _next_station(row: Row) -> dict[str, Any]:
    def share(column: str) -> Phrase:
        return phrase("{pct:.2f}\u00a0%", pct=row[column])

    return {
        "name": phrase("New station {rank}", rank=row["rank"]),
        "figure": phrase("Zone {zone}", zone=row["zone"]),
        "facts": {
            phrase("The map’s uncertainty before it (one standard deviation)"): share("uncertainty_before_pct"),
            phrase("With it"): share("uncertainty_after_pct"),
            phrase("First pyranometer of its zone"): phrase("yes") if row["first_in_zone"] else None,
        },
    }


def _in_words(card: dict[str, Any], lang: Lang) -> dict[str, Any]:
    return {
        "name": card["name"].text(lang),
        "figure": card["figure"].text(lang) if card["figure"] else "",
        "facts": [[label.text(lang), value.text(lang)] for label, value in card["facts"].items() if value],
    }
