"""The chapters on the resource: its maps, its seasons and its mean days."""

import numpy as np

from outputs.figures.maps import is_small
from outputs.layers import LAYERS
from outputs.report import findings
from outputs.report.story import Column, Story, rounded
from outputs.results.folder import Results
from outputs.text.caveats import planning_statement
from outputs.text.key_figures import by_month, layer_table, national_profile
from outputs.text.vocabulary import SHORT_LAYERS
from sunzone_base.messages import format_number, phrase
from sunzone_base.months import SHORT_MONTHS

_LAYERS = ("ghi", "pvout", "dni", "dif", "gti", "opta", "clearsky_ghi", "slope_gi")
_GLOSSARY = {
    "ghi": phrase("Global horizontal irradiation (GHI) is all the sunlight that reaches level ground."),
    "dni": phrase(
        "Direct normal irradiation (DNI) comes straight from the sun’s disc; concentrating plants use nothing else."
    ),
    "pvout": phrase("PV output is the electricity from one kilowatt-peak (kWp) of fixed panels, after losses."),
}
_OWN_SCALES = phrase(
    "These maps show long-term means. Each has its own colour scale, stretched over its own range: read the numbers "
    "before comparing colours."
)


def resource_chapter(story: Story, results: Results) -> None:
    story.chapter(phrase("The solar resource"))
    story.paragraph(*(words for layer, words in _GLOSSARY.items() if layer in results.layers))
    table = layer_table(results, story.lang).filter(_LAYERS, axis=0)
    specs = [f".{LAYERS[layer].decimals}f" for layer in table.index]
    name, unit, *numbers = table.columns
    columns = [
        Column(title, [format_number(*pair, story.lang) for pair in zip(table[title], specs, strict=True)], "")
        for title in numbers
    ]
    caption = phrase(
        "The yearly layers over {area:,.0f} km², in cells of about {cell} km. The mean of cells ignores their areas, "
        "so it can differ a little from the means elsewhere in this report.",
        area=results.summary["headline"]["area_km2"],
        cell=rounded(results.summary["grid"]["cell_size_km"], 2),
    )
    story.table(caption, [Column(name, table[name], grow=1), Column(unit, table[unit]), *columns])
    small = [f"map_{layer}" for layer in _LAYERS[1:]]
    if not is_small(results, "pvout"):
        story.figure(small.pop(0))
    story.gallery(small, _OWN_SCALES)


def seasons_chapter(story: Story, results: Results) -> None:
    country = results.table("country").iloc[0]
    story.chapter(phrase("The seasons"))
    swing = phrase(
        "The brightest month brings {ratio} times the GHI of the darkest.",
        ratio=rounded(country["seasonality"], 3 if country["seasonality"] < 2 else 2),
    )
    story.paragraph(findings.lean_season(country), swing if np.isfinite(country["seasonality"]) else None, leads=True)
    story.figure("seasons")
    layers = [layer for layer in ("ghi", "pvout") if f"{layer}_01" in country]
    names = [phrase("{a} ({b})", a=SHORT_LAYERS[layer], b=LAYERS[layer].unit) for layer in layers]
    months = np.transpose([by_month(country, layer) for layer in layers])
    columns = [Column(month, values, ".2f") for month, values in zip(SHORT_MONTHS, months, strict=True)]
    caption = phrase("Monthly means over the whole territory.")
    story.table(caption, [Column("", names, grow=1), *columns])
    story.figure("map_ghi_monthly")
    if len(profile := national_profile(results)):
        story.section(phrase("Through the day"))
        where = phrase(
            "For energy models, tables/profiles.csv gives the output in each hour and month, for the whole territory "
            "and each of its parts. Its highest hour reaches {peak:.0f} % of peak power.",
            peak=100 * profile["capacity_factor"].max(),
        )
        story.paragraph(where, planning_statement(results, "profiles"), leads=True)
        story.figure("profiles")
