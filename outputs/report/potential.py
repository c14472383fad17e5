"""The chapter on the eligible land, and on the most that each zone and region could yield."""

import pandas as pd

from gis.eligibility.rules import RULE_LABELS
from outputs.layers import LAYERS
from outputs.legends import layer_unit
from outputs.report import findings
from outputs.report.story import Column, Story, decimals_for, rounded, zone_cell
from outputs.results.folder import Results
from outputs.text.caveats import land_statement, planning_statement, plus_minus
from outputs.text.key_figures import file_name, rank_range, rules_applied, slope_is_limited
from outputs.text.vocabulary import SHORT_LAYERS, term
from sunzone_base.arrays import Z_90
from sunzone_base.messages import Phrase, listed, phrase, phrase_in

_MOST_REGIONS = 60
_EVERYWHERE = phrase_in("short", "Whole territory")


def potential_chapter(story: Story, results: Results) -> None:
    story.chapter(phrase("Eligible land and the technical ceiling"))
    _eligible_land(story, results)
    story.section(phrase("The technical ceiling"))
    story.callout(phrase("Read capacity and yield as a technical ceiling, not as a plan."), findings.capacity(results))
    story.paragraph(findings.land_needed(results), planning_statement(results, "supply_curve"))
    story.figure("supply_curve")
    country, regions = results.table("country"), results.table("regions")
    zones = results.table("zones")
    zones = zones if len(zones) > 1 else zones[:0]
    areas = pd.concat([zones, country], ignore_index=True) if len(zones) else country
    first = Column("Zone" if len(zones) else "", [*map(zone_cell, zones["zone"]), _EVERYWHERE], grow=1)
    total, by = areas.index == len(zones), phrase(" by zone") if len(zones) else phrase("")
    story.table(_resource_caption(by), [first, *_resource_columns(areas)], bold=total)
    story.table(_yield_caption(by), [first, *_yield_columns(areas, results)], bold=total)
    if len(regions):
        _regions(story, results, regions.sort_values(["rank", "region"]))


def _eligible_land(story: Story, results: Results) -> None:
    country, planning = results.table("country").iloc[0], results.summary["settings"]["planning"]
    eligible = phrase(
        "The eligible land is {land} km², {share:.0f} % of the territory.",
        land=rounded(country["eligible_km2"]),
        share=100 * country["eligible_km2"] / country["area_km2"],
    )
    layers = [file_name(each["path"]) for each in planning["exclusions"]]
    excluded = phrase("Land was excluded by {names}.", names=listed(layers)) if layers else None
    story.paragraph(eligible, excluded, _slope(results), _left_in(results), land_statement(results, "land_cover"))
    if len(removed := results.table("exclusions")) > 1:
        story.table(
            phrase("What each rule removed. Land counts once, under the first rule that takes it."),
            [
                Column(phrase("Rule"), [term(RULE_LABELS, rule, story.lang) for rule in removed["rule"]], grow=1),
                Column(phrase("Area"), removed["area_km2"], decimals_for(removed["area_km2"][-1:]), "km²"),
                Column(phrase("Share"), removed["share_pct"], ".1f", "%"),
            ],
            bold=removed["rule"] == "eligible",
        )
    story.figure("map_eligible")


def _slope(results: Results) -> Phrase:
    limit = results.summary["settings"]["planning"]["max_slope_pct"]
    if "rugged" in rules_applied(results):
        return phrase("The share of land steeper than {limit:g} % is only estimated, from coarse relief.", limit=limit)
    if slope_is_limited(results):
        return phrase("Slopes above {limit:g} % are excluded.", limit=limit)
    return phrase("No slope limit was applied, for want of a fine enough elevation model.")


def _left_in(results: Results) -> Phrase | None:
    """The land that a reader might take to be excluded, and that is not."""
    rules, has_layers = rules_applied(results), results.summary["settings"]["planning"]["exclusions"]
    if has_layers:
        return None
    if not rules - {"slope", "rugged"}:
        return phrase("No exclusions were given, so towns, farms and parks count as available.")
    if "cropland" in rules:
        return phrase("Parks and other protected land count as eligible, since no layer of them was given.")
    return phrase("Cropland counts as eligible; so does protected land, since no layer of it was given.")


def _regions(story: Story, results: Results, regions: pd.DataFrame) -> None:
    story.section(phrase("The regions"))
    if len(regions) > 1:
        gap = phrase(
            "Regional means of GHI run from {low:.2f} to {high:.2f} kWh/m² a day; each is uncertain by about "
            "{doubt}. Go by the range of likely ranks, not by the order of the rows.",
            low=regions["ghi_mean"].min(),
            high=regions["ghi_mean"].max(),
            doubt=plus_minus(regions["ghi_uncertainty_pct"].median()),
        )
        story.paragraph(findings.sunniest(regions, most=8), gap, land_statement(results, "regions"))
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
            half = mean * Z_90 * areas[f"{layer}_uncertainty_pct"] / 100
            spread = _pairs(phrase("{a:.2f}–{b:.2f}"), areas[f"{layer}_p10"], areas[f"{layer}_p90"])
            columns.append(
                Column(title, _pairs(phrase("{a:.2f}\u00a0±\u00a0{b:.2f}"), mean, half), "", LAYERS[layer].unit)
            )
            columns.append(Column("", spread, "", "P10–P90"))
    return columns


def _pairs(template: Phrase, firsts: pd.Series, seconds: pd.Series) -> list[Phrase]:
    return [template.filled(a=a, b=b) for a, b in zip(firsts, seconds, strict=True)]


def _yield_columns(areas: pd.DataFrame, results: Results) -> list[Column]:
    demand = "land_for_demand_km2" in areas
    land = phrase("For the demand") if demand else phrase("Land per TWh")
    wanted: dict[str, tuple[Phrase, Phrase | str]] = {
        "area_km2": (phrase("Area"), "km²"),
        "eligible_km2": (phrase("Eligible"), "km²"),
        "capacity_gw": (phrase("Capacity"), "GW"),
        "yield_twh_year": (phrase("Yield"), phrase("TWh/year")),
        "lcoe_per_mwh": (phrase("Cost at plant"), layer_unit(results, "lcoe")),
        "land_for_demand_km2" if demand else "land_km2_per_twh": (land, "km²"),
        "seasonality": (phrase_in("above ratio", "Season"), phrase("ratio")),
    }
    return [
        Column(title, areas[name], ".2f" if name == "seasonality" else decimals_for(areas[name]), unit)
        for name, (title, unit) in wanted.items()
        if name in areas
    ]
