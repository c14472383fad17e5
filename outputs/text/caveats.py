"""What the web map, the QGIS project, the report and the workbook all say about an atlas."""

import pandas as pd

from outputs.results.folder import Results
from outputs.text.key_figures import interval_90
from outputs.text.vocabulary import RADIATION_SOURCES
from sunzone_base.arrays import Z_90
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, joined, phrase, verbatim

_NOT_MEASURED = phrase("These values are estimated, not measured.")
_BETWEEN = phrase("Between stations, every value is an estimate.")
_FROM_TEMPERATURE = phrase("That gives a national level, but can mistake which places are the sunniest.")
_SEASONS_ONLY = phrase("Temperature gives only the seasons, not the yearly level.")
_FROM_CELLS = phrase(
    "No weather station was usable: this atlas rests on the cells of NASA POWER alone, a satellite product. Its values "
    "are estimated, not measured, and nothing on the ground has checked them."
)
_MUCH_OF_THE_LAND_PCT = 10
_MOSTLY_TRUSTED = 0.5

ZONES_DECIDE = phrase(
    "The zones and their models decide the clear-sky map, how sunlight varies with height and haze between stations, "
    "which formula turns sunshine into radiation and, where a model was ranked on measured direct sunlight, how much "
    "of the light is direct. They do not decide how sunny a place is: that comes from the stations and any "
    "background, so another clear-sky model hardly changes the maps of GHI and PV output."
)

EXPLANATIONS = {
    "ghi": phrase("All the sunlight that falls on level ground."),
    "dni": phrase("Light straight from the sun, on a surface that follows it."),
    "dif": phrase("Light scattered by air, dust and cloud."),
    "gti": phrase("The sunlight that falls on a fixed, tilted panel."),
    "pvout": phrase("Electricity from each kilowatt of fixed panels, after losses."),
    "clearsky_ghi": phrase("What a cloudless sky would give. This is not the solar potential."),
    "slope_gi": phrase("The sunlight on the ground as it slopes, with its shadows."),
    "opta": phrase("The tilt that gathers most sunlight over the year."),
    "ghi_uncertainty": phrase("One standard deviation; the 90 % interval is 1.645 times as wide."),
    "ghi_adjustment": phrase("How far the stations raised or lowered the background’s yearly GHI."),
    "eligible": phrase("The share of each cell that no rule excludes from building."),
    "grid_distance": phrase("The straight distance to the nearest power line or substation."),
    "lcoe": phrase("The cost of a MWh over a plant’s life, with its connection, on assumed prices."),
    "zones": phrase("Places of like climate, each with its own clear-sky model."),
    "zoning_index": phrase("Radiation, heat, humidity and sunshine in one number; 1 is the stations’ mean."),
}


def atlas_title(results: Results, lang: Lang) -> str:
    """The study's own title, or one made from the country's name."""
    made = phrase("Solar atlas: {name}", name=verbatim(results.summary["country"]).text(lang))
    return results.summary["title"] or made.text(lang)


def radiation_statement(results: Results, lang: Lang) -> str:
    """What the atlas rests on: the stations' radiation and any background; and whether its pattern is in doubt."""
    if is_from_cells(results):
        return _FROM_CELLS.text(lang)
    counts, sentences = results.summary["radiation_sources"], [station_sources(results)]
    if background := results.summary.get("background"):
        names = joined(dict.fromkeys(verbatim(source["name"]) for source in background["sources"]), ", ")
        sentences.append(phrase("The map combines the stations with a background: {names}.", names=names))
    sentences = [*sentences, _BETWEEN] if counts.get("measured") else [_NOT_MEASURED, *sentences]
    if _mostly_from_temperature(results):
        sentences.append(_SEASONS_ONLY if follows_background(results) else _FROM_TEMPERATURE)
    if is_largely_extrapolated(results):
        far = phrase(
            "{beyond_reach_pct:.0f} % of the land is too far from the stations: the pattern there may be wrong."
        )
        sentences.append(far.filled(**results.summary["validation"]))
    return joined(sentences).text(lang)


def station_sources(results: Results) -> Phrase:
    """At how many stations radiation was measured or estimated, and how."""
    parts = [
        phrase("{how} at {n:,} {n:station|stations}", how=how, n=n)
        for source, how in RADIATION_SOURCES.items()
        if (n := results.summary["radiation_sources"].get(source))
    ]
    return phrase("Radiation is {parts}.", parts=joined(parts, ", "))


def is_from_cells(results: Results) -> bool:
    """Whether NASA POWER's cells stand in for stations."""
    return bool((results.summary.get("background") or {}).get("from_cells"))


def follows_background(results: Results) -> bool:
    """Whether a background, and not the stations alone, says which places are the sunnier."""
    background = results.summary.get("background")
    return bool(background and background["trust"]["pattern"] >= _MOSTLY_TRUSTED)


def rests_on_temperature(results: Results) -> bool:
    """Whether the map's pattern comes mostly from the weakest evidence."""
    return _mostly_from_temperature(results) and not follows_background(results)


def _mostly_from_temperature(results: Results) -> bool:
    counts = results.summary["radiation_sources"]
    return bool(2 * counts.get("temperature", 0) > sum(counts.values()) - counts.get("none", 0))


def is_largely_extrapolated(results: Results) -> bool:
    """Whether so much land has neither a station nor a trusted background behind it that every map must say so."""
    far = results.summary["validation"]["beyond_reach_pct"] >= _MUCH_OF_THE_LAND_PCT
    return far and not follows_background(results)


def background_statement(results: Results) -> Phrase | None:
    """The run's own account of how far the stations trusted the background."""
    return _stored(results, "background", "statement")


def planning_statement(results: Results, subject: str) -> Phrase | None:
    """The run's own sentence on ranking, ties, p90, supply_curve, profiles or next_stations."""
    return _stored(results, "planning", "statements", subject)


def land_statement(results: Results, subject: str) -> Phrase | None:
    """How coarse and old the regions, towns or land_cover are; or the disclaimer on boundaries."""
    return _stored(results, "land", subject, *([] if subject == "disclaimer" else ["statement"]))


def _stored(results: Results, *keys: str) -> Phrase | None:
    """Words kept in the summary, which that of an older release may lack."""
    found = results.summary
    for key in keys:
        found = found.get(key) or {}
    return verbatim(found) if found else None


def credit_lines(results: Results, lang: Lang) -> list[str]:
    """Sunzone's own credits are translated; the user's stay as written."""
    sources = (results.summary.get("background") or {}).get("sources", [])
    stored = {source["credit"]["en"]: verbatim(source["credit"]) for source in sources}
    return [stored.get(line, phrase(line)).text(lang) for line in results.summary["credits"]]


def plus_minus(uncertainty_pct: float) -> Phrase:
    """One standard deviation, as it is stored, in the one form in which people are shown a ±."""
    return phrase("± {margin:.1f} % (90 % interval)", margin=Z_90 * uncertainty_pct)


def likely_range(area: pd.Series, layer: str) -> Phrase:
    """The 90 % interval of a layer's mean, from a row of the planning tables."""
    low, high = interval_90(area[f"{layer}_mean"], area[f"{layer}_uncertainty_pct"])
    return phrase("90 % likely: {a:.2f} to {b:.2f}", a=low, b=high)
