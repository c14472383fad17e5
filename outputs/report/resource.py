"""The chapters on the resource: its maps, its seasons, and what each zone and region could yield."""

import numpy as np
import pandas as pd

from outputs.figures.maps import SMALL_LAYERS
from outputs.layers import LAYERS
from outputs.report import findings
from outputs.report.story import Column, Story, rounded, zone_cell
from outputs.results.folder import Results
from outputs.text.key_figures import DEVIATIONS_IN_90_PCT, by_month, file_name, layer_table, rank_range, warned
from outputs.text.vocabulary import SHORT_LAYERS
from sunzone_base.messages import Phrase, format_number, listed, phrase, phrase_in
from sunzone_base.months import SHORT_MONTHS

_MOST_REGIONS = 100
_EVERYWHERE = phrase_in("short", "Whole territory")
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
    table = layer_table(results, story.lang)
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
    story.figure("map_pvout")
    story.gallery((f"map_{layer}" for layer in SMALL_LAYERS), _OWN_SCALES)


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


def planning_chapter(story: Story, results: Results) -> None:
    country, regions = results.table("country"), results.table("regions")
    story.chapter(phrase("Potential for solar power"))
    cost = findings.cost(results) if "lcoe_per_mwh" in country else None
    story.paragraph(findings.capacity(results), findings.land_needed(results), cost)
    _say_what_was_excluded(story, results)
    zones = results.table("zones")
    zones = zones if len(zones) > 1 else zones[:0]
    areas = pd.concat([zones, country], ignore_index=True) if len(zones) else country
    first = Column("Zone" if len(zones) else "", [*map(zone_cell, zones["zone"]), _EVERYWHERE], grow=1)
    total, by = areas.index == len(zones), phrase(" by zone") if len(zones) else phrase("")
    story.table(_resource_caption(by), [first, *_resource_columns(areas)], bold=total)
    story.table(_yield_caption(by), [first, *_yield_columns(areas, results)], bold=total)
    if len(regions):
        _regions(story, results, regions.sort_values(["rank", "region"]))


def _say_what_was_excluded(story: Story, results: Results) -> None:
    country = results.table("country").iloc[0]
    eligible = phrase(
        "The eligible land is {land} km², {share:.0f} % of the territory.",
        land=rounded(country["eligible_km2"]),
        share=100 * country["eligible_km2"] / country["area_km2"],
    )
    slope = phrase(
        "Slopes above {limit:g} % are excluded.", limit=results.summary["settings"]["planning"]["max_slope_pct"]
    )
    no_slope = phrase("No slope limit was applied, for want of a fine enough elevation model.")
    ceiling = phrase("Read capacity and yield as a technical ceiling, not as a plan.")
    layers = [file_name(each["path"]) for each in results.summary["settings"]["planning"]["exclusions"]]
    excluded = phrase("Land was excluded by {names}.", names=listed(layers))
    story.callout(
        ceiling, eligible, excluded if layers else None, no_slope if warned(results, "slope_not_applied") else slope
    )


def _regions(story: Story, results: Results, regions: pd.DataFrame) -> None:
    story.section(phrase("The regions"))
    if len(regions) > 1:
        gap = phrase(
            "Regional means of GHI run from {low:.2f} to {high:.2f} kWh/m² a day; each is uncertain by about "
            "± {doubt:.1f} % (90 % interval). Go by the range of likely ranks, not by the order of the rows.",
            low=regions["ghi_mean"].min(),
            high=regions["ghi_mean"].max(),
            doubt=DEVIATIONS_IN_90_PCT * regions["ghi_uncertainty_pct"].median(),
        )
        story.paragraph(findings.sunniest(regions, most=8), gap)
    story.figure("regions")
    if small := int((regions["cells"] == 0).sum()):
        story.paragraph(
            phrase(
                "The grid is too coarse for {n:,} {n:region|regions}, which {n:takes|take} the nearest cell’s values.",
                n=small,
            )
        )
    name, by = Column(phrase("Region"), regions["region"], grow=1), phrase(" by region")
    ranks = [rank_range(row, story.lang) for _, row in regions.iterrows()]
    likely = Column(phrase("Likely rank"), ranks, "", "90 %")
    story.table(_resource_caption(by), [name, likely, *_resource_columns(regions)], most=_MOST_REGIONS)
    story.table(_yield_caption(by), [name, *_yield_columns(regions, results)], most=_MOST_REGIONS)


def _resource_caption(by: Phrase) -> Phrase:
    return phrase(
        "The resource{by}: the mean ± its 90 % interval, and the range on four fifths of the land (P10–P90).", by=by
    )


def _yield_caption(by: Phrase) -> Phrase:
    return phrase(
        "Land and potential{by}. The season ratio is the GHI of the best month over that of the worst.", by=by
    )


def _resource_columns(areas: pd.DataFrame) -> list[Column]:
    columns = []
    for layer, title in SHORT_LAYERS.items():
        if f"{layer}_mean" in areas:
            mean = areas[f"{layer}_mean"]
            half = mean * DEVIATIONS_IN_90_PCT * areas[f"{layer}_uncertainty_pct"] / 100
            spread = _pairs(phrase("{a:.2f}–{b:.2f}"), areas[f"{layer}_p10"], areas[f"{layer}_p90"])
            columns.append(
                Column(title, _pairs(phrase("{a:.2f}\u00a0±\u00a0{b:.2f}"), mean, half), "", LAYERS[layer].unit)
            )
            columns.append(Column("", spread, "", "P10–P90"))
    return columns


def _pairs(template: Phrase, firsts: pd.Series, seconds: pd.Series) -> list[Phrase]:
    return [template.filled(a=a, b=b) for a, b in zip(firsts, seconds, strict=True)]


def _yield_columns(areas: pd.DataFrame, results: Results) -> list[Column]:
    money = results.summary["settings"]["planning"]["currency"]
    demand = "land_for_demand_km2" in areas
    land = phrase("For the demand") if demand else phrase("Land per TWh")
    wanted: dict[str, tuple[Phrase, Phrase | str]] = {
        "area_km2": (phrase("Area"), "km²"),
        "eligible_km2": (phrase("Eligible"), "km²"),
        "capacity_gw": (phrase("Capacity"), "GW"),
        "yield_twh_year": (phrase("Yield"), phrase("TWh/year")),
        "lcoe_per_mwh": (phrase("Cost"), f"{money}/MWh"),
        "land_for_demand_km2" if demand else "land_km2_per_twh": (land, "km²"),
        "seasonality": (phrase_in("above ratio", "Season"), phrase("ratio")),
    }
    return [
        Column(title, areas[name], ".2f" if name == "seasonality" else _decimals_for(areas[name]), unit)
        for name, (title, unit) in wanted.items()
        if name in areas
    ]


def _decimals_for(values: pd.Series) -> str:
    """One format for a column, that shows its usual value to about three digits."""
    usual = values[values > 0].median()
    return f",.{0 if usual >= 100 or pd.isna(usual) else 1 if usual >= 3 else 2 if usual >= 0.1 else 3}f"
