"""What the web map, the QGIS project, the report and the workbook all say about an atlas."""

import pandas as pd

from outputs.results.folder import Results
from outputs.text.key_figures import interval_90
from outputs.text.vocabulary import RADIATION_SOURCES
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase, verbatim

_NOT_MEASURED = phrase("These values are estimated, not measured.")
_BETWEEN = phrase("Between stations, every value is an estimate.")
_FROM_TEMPERATURE = phrase("That gives a national level, but can mistake which places are the sunniest.")
_MUCH_OF_THE_LAND_PCT = 10

EXPLANATIONS = {
    "ghi": phrase("All the sunlight that falls on level ground."),
    "dni": phrase("Light straight from the sun, on a surface that follows it."),
    "dif": phrase("Light scattered by air, dust and cloud."),
    "gti": phrase("The sunlight that falls on a fixed, tilted panel."),
    "pvout": phrase("Electricity from each kilowatt of fixed panels, after losses."),
    "clearsky_ghi": phrase("What a cloudless sky would give. This is not the solar potential."),
    "slope_gi": phrase("The sunlight on the ground as it slopes, with its shadows."),
    "opta": phrase("The tilt that gathers most sunlight over the year."),
    "ghi_uncertainty": phrase("One standard deviation: the darker, the less certain."),
    "zones": phrase("Places of like climate, each with its own clear-sky model."),
    "zoning_index": phrase("Radiation, heat, humidity and sunshine in one number; 1 is the stations’ mean."),
}


def atlas_title(results: Results, lang: Lang) -> str:
    """The study's own title, or one made from the country's name."""
    made = phrase("Solar atlas: {name}", name=verbatim(results.summary["country"]).text(lang))
    return results.summary["title"] or made.text(lang)


def radiation_statement(results: Results, lang: Lang) -> str:
    """At how many stations radiation was measured or estimated, and how; and whether the map's pattern is in doubt."""
    counts = results.summary["radiation_sources"]
    parts = [
        phrase("{how} at {n:,} {n:station|stations}", how=how, n=n).text(lang)
        for source, how in RADIATION_SOURCES.items()
        if (n := counts.get(source))
    ]
    sources = phrase("Radiation is {parts}.", parts=", ".join(parts)).text(lang)
    sentences = [sources, _BETWEEN.text(lang)] if counts.get("measured") else [_NOT_MEASURED.text(lang), sources]
    if rests_on_temperature(results):
        sentences.append(_FROM_TEMPERATURE.text(lang))
    if is_largely_extrapolated(results):
        sentences.append(
            phrase(
                "{beyond_reach_pct:.0f} % of the land is too far from the stations: the pattern there may be wrong.",
                **results.summary["validation"],
            ).text(lang)
        )
    return " ".join(sentences)


def rests_on_temperature(results: Results) -> bool:
    """Whether most stations' radiation comes from the weakest evidence."""
    counts = results.summary["radiation_sources"]
    return bool(2 * counts.get("temperature", 0) > sum(counts.values()) - counts.get("none", 0))


def is_largely_extrapolated(results: Results) -> bool:
    """Whether so much land lies beyond the stations' reach that every map must say so."""
    return bool(results.summary["validation"]["beyond_reach_pct"] >= _MUCH_OF_THE_LAND_PCT)


def credit_lines(results: Results, lang: Lang) -> list[str]:
    """Sunzone's own credits are translated; the user's stay as written."""
    return [phrase(line).text(lang) for line in results.summary["credits"]]


def likely_range(area: pd.Series, layer: str) -> Phrase:
    """The 90 % interval of a layer's mean, from a row of the planning tables."""
    low, high = interval_90(area[f"{layer}_mean"], area[f"{layer}_uncertainty_pct"])
    return phrase("90 % likely: {a:.2f} to {b:.2f}", a=low, b=high)
