"""The planning figures put into sentences. What is said depends on how firm the figures are."""

import numpy as np
import pandas as pd

from outputs.figures.panel import shortened
from outputs.report.story import rounded
from outputs.results.folder import Results
from outputs.text.caveats import follows_background, is_largely_extrapolated, rests_on_temperature
from outputs.text.key_figures import by_month, warned
from sunzone_base.arrays import Z_90
from sunzone_base.messages import Phrase, listed, phrase
from sunzone_base.months import MONTHS

_EVEN_WITHIN_PCT = 10


def evenness(results: Results) -> Phrase:
    """How much the choice of place matters."""
    low, high = results.table("country").loc[0, ["ghi_p10", "ghi_p90"]]
    uneven = high >= low * (1 + _EVEN_WITHIN_PCT / 100)
    # A map with too few stations behind it comes out even, whatever the country is like.
    few = warned(results, "few_stations") and not follows_background(results)
    sparse = few or is_largely_extrapolated(results)
    if rests_on_temperature(results) or (sparse and not uneven):
        verdict = phrase(", but these stations cannot show where clouds gather")
    elif uneven:
        verdict = phrase(", so the choice of site matters")
    elif Z_90 * _local_uncertainty_pct(results) > _EVEN_WITHIN_PCT:
        verdict = phrase(", but the map is too uncertain to rule out larger differences")
    else:
        verdict = phrase(": little difference, so let the grid, land and demand guide the choice of sites")
    return phrase(
        "Four fifths of the land receive {low:.2f} to {high:.2f} kWh/m² a day{verdict}.",
        low=low,
        high=high,
        verdict=verdict,
    )


def _local_uncertainty_pct(results: Results) -> float:
    mapped = results.summary["layers"].get("ghi_uncertainty")
    return mapped["mean"] if mapped else results.summary["headline"]["ghi_uncertainty_pct"]


def sunniest(regions: pd.DataFrame, most: int) -> Phrase | None:
    """Calls regions the sunniest only when they stay ahead of all the others in nearly every draw of the errors."""
    if len(regions) < 2:
        return None
    regions = regions.sort_values(["rank", "region"])
    contenders = regions[regions["rank_best"] == 1]
    names = [shortened(name, 40) for name in contenders["region"]]
    if len(contenders) == len(regions):
        return phrase("The data cannot tell which region is the sunniest.")
    if contenders["rank_worst"].max() > len(contenders):
        return phrase(
            "{name} has the highest estimate, but its lead is not certain: its likely rank is 1 to {worst} of {count}.",
            name=names[0],
            worst=int(contenders["rank_worst"].iloc[0]),
            count=len(regions),
        )
    if len(contenders) == 1:
        return phrase("The sunniest region is {name}.", name=names[0])
    return phrase(
        "The data cannot separate the sunniest regions: {names}.", names=listed(names, most + (len(names) == most + 1))
    )


def lean_season(country: pd.Series) -> Phrase:
    """The best and the worst month, of PV output if it was computed."""
    layer = "pvout" if "pvout_mean" in country else "ghi"
    months = by_month(country, layer)
    return phrase(
        "Overall, {what} peaks in {best} and is lowest in {worst}, {dip:.0f} % below the yearly mean.",
        what=phrase("output") if layer == "pvout" else phrase("sunlight"),
        best=MONTHS[int(np.argmax(months))],
        worst=MONTHS[int(np.argmin(months))],
        dip=100 * (1 - months.min() / country[f"{layer}_mean"]),
    )


def land_needed(results: Results) -> Phrase | None:
    """The ground under plants that meet the user's demand, or else give one TWh a year."""
    country = results.table("country").iloc[0]
    if "land_for_demand_km2" in country:
        return phrase(
            "Meeting {demand:,.10g} TWh a year takes about {land} km² of plants, {share} % of the territory{but}.",
            demand=results.summary["settings"]["planning"]["demand_twh_year"],
            land=rounded(country["land_for_demand_km2"], 2),
            share=rounded(100 * country["land_for_demand_km2"] / country["area_km2"], 2),
            but=_beyond_means(country),
        )
    if "land_km2_per_twh" in country:
        return phrase(
            "Producing one TWh a year takes about {land} km² of plants.", land=rounded(country["land_km2_per_twh"], 2)
        )
    return None


def _beyond_means(country: pd.Series) -> Phrase:
    if country["land_for_demand_km2"] > country["eligible_km2"]:
        return phrase(": more than all the eligible land")
    return phrase("")


def capacity(results: Results) -> Phrase:
    """What the land could hold."""
    country = results.table("country").iloc[0]
    energy = rounded(country.get("yield_twh_year", np.nan), 2)
    return phrase(
        "Building on {share:g} % of the eligible land would give {power} GW{energy}.",
        share=results.summary["settings"]["planning"]["land_share_pct"],
        power=rounded(country["capacity_gw"], 2),
        energy=phrase(" and {a} TWh a year", a=energy) if "yield_twh_year" in country else "",
    )


def sites_together(sites: pd.DataFrame) -> Phrase:
    return phrase(
        "{n:The one site|The sites} found would hold {power} MW and yield about {energy} GWh a year.",
        n=len(sites),
        power=rounded(sites["capacity_mw"].sum()),
        energy=rounded(sites["p50_gwh_year"].sum(), 2),
    )


def is_connected(results: Results) -> bool:
    """Whether the sites' costs include a line to the grid."""
    return bool(results.summary.get("planning", {}).get("ranked_on") == "cost")


def cost(results: Results) -> Phrase:
    """The levelised cost at the first site, or else over the whole territory; never without what it rests on."""
    sites = results.table("sites")
    return phrase(
        "{where}, a MWh would cost about {cost} {currency}, assuming {capex_per_kw:,.0f} {currency} invested per kWp "
        "and a discount rate of {discount_rate_pct:g} %. {extra}",
        where=phrase("At the first site") if len(sites) else phrase("At an average plant"),
        cost=rounded((sites if len(sites) else results.table("country"))["lcoe_per_mwh"].iloc[0], 2),
        extra=phrase("The connection is included; storage is extra.")
        if len(sites) and is_connected(results)
        else phrase("Grid and storage are extra."),
        **results.summary["settings"]["planning"],
    )


def cost_range(sites: pd.DataFrame, results: Results) -> Phrase:
    """A cost goes inversely with the yield, so the lender's yield gives a cautious cost."""
    first = sites.iloc[0]
    return phrase(
        "On the P90 yield of a ten-year mean, it would be {cost} {currency}. The prices are assumptions, not bids: put "
        "your own in the study file.",
        cost=rounded(first["lcoe_per_mwh"] * first["p50_gwh_year"] / first["p90_10_years_gwh_year"], 2),
        currency=results.summary["settings"]["planning"]["currency"],
    )
