"""What a reader must know to use the planning tables, in finished sentences."""

import pandas as pd

from gis.planning.settings import PlanningSettings
from gis.siting.variability import YearToYear
from sunzone_base.arrays import Z_90
from sunzone_base.messages import Notice, Phrase, joined, listed, notice, phrase

PROFILES = phrase(
    "The profiles are each month's mean day, in local solar time. They hold no cloudy spell and no clear peak, so they "
    "cannot size storage or reserves."
)
RUGGED_LAND = notice(
    "rugged_land",
    "Hilly land holds no site, since the built-in relief cannot show where its level ground lies. Better sites may be "
    "there: give a DEM of 90 m or finer with --dem, or set exclude_rugged = false in [planning] to ignore slopes.",
)


def on_ranking(settings: PlanningSettings) -> Phrase:
    if not settings.power_lines:
        return phrase(
            "No power lines were given, so the sites are ranked on their solar resource alone and their cost leaves "
            "out the connection. The best may lie far from any grid."
        )
    return phrase(
        "The sites are ranked on levelised cost, with a substation at {substation:,.0f} {currency} per kW and a "
        "straight line to the nearest point of the grid at {line:,.0f} {currency} per km. Whether the grid can take "
        "their power there is not known.",
        substation=settings.substation_per_kw,
        line=settings.line_cost_per_km,
        currency=settings.currency,
    )


def on_ties(sites: pd.DataFrame) -> Phrase:
    others = sites["rank"][sites["tied_with_first"]].tolist()[1:]
    if not others:
        return phrase("The first site leads every other by more than the map's uncertainty (90 % interval).")
    if len(others) == len(sites) - 1:
        return phrase(
            "All {n} sites tie with the first within the map's uncertainty (90 % interval): choose among them on "
            "land, access and grid capacity.",
            n=len(sites),
        )
    return phrase(
        "{n:Site|Sites} {ranks} {n:ties|tie} with the first within the map's uncertainty (90 % interval): choose "
        "among them on land, access and grid capacity.",
        n=len(others),
        ranks=listed([str(rank) for rank in others], most=20),
    )


def on_p90(sites: pd.DataFrame, variability: YearToYear, settings: PlanningSettings) -> Phrase:
    sources = {
        "records": phrase("from the records of {n} {n:station|stations}", n=variability.stations),
        "assumed": phrase("assumed, as no station has five years of dated records"),
        "study": phrase("as set in the study"),
    }
    return phrase(
        "P50 is the expected yield of a new plant, and P90 the yield that one year passes nine times in ten. It "
        "combines three standard deviations: the map's, {map:.1f} % at the first site; the PV model's, {pv:.1f} %, "
        "assumed; and the weather's from year to year, {years:.1f} %, {source}. A lender will also want measurements "
        "on the site.",
        map=sites["ghi_uncertainty_pct"].iloc[0],
        pv=settings.pv_model_error_pct,
        years=variability.pct,
        source=sources[variability.source],
    )


def on_supply_curve(settings: PlanningSettings) -> Phrase:
    land = phrase("The supply curve builds on {share:g} % of the eligible land.", share=settings.land_share_pct)
    if not settings.power_lines:
        return joined([land, phrase("Its costs leave out the connection.")])
    connection = phrase(
        "Each {mw:,g} MW pays for a line of its own to today's grid; reinforcing that grid is left out.",
        mw=settings.site_mw,
    )
    return joined([land, connection])


def on_next_stations(stations: pd.DataFrame) -> Phrase:
    return phrase(
        "After some years of record, {n:a pyranometer at this place|pyranometers at these places} would bring the "
        "typical uncertainty of yearly GHI from ± {before:.1f} % to about ± {after:.1f} % (90 % interval), if the "
        "map's model of its own errors holds.",
        n=len(stations),
        before=Z_90 * stations["uncertainty_before_pct"].iloc[0],
        after=Z_90 * stations["uncertainty_after_pct"].iloc[-1],
    )


def on_too_few_sites(found: int, apart_km: float, settings: PlanningSettings) -> Notice:
    if not found:
        return notice(
            "no_sites",
            "No site was found: no compact piece of eligible land holds {mw:,g} MW, which takes {km2:,.2f} km². See "
            "tables/exclusions.csv, or lower planning.site_mw.",
            mw=settings.site_mw,
            km2=settings.site_km2,
        )
    return notice(
        "few_sites",
        "Only {found} of the {asked} sites of {mw:,g} MW {found:was|were} found on eligible land, {km:,.0f} km apart "
        "and one to a cell at most. For more, lower planning.site_mw or planning.site_spacing_km, or use a finer "
        "resolution.",
        found=found,
        asked=settings.sites,
        mw=settings.site_mw,
        km=apart_km,
    )


def on_lines_abroad(ranks: list[int]) -> Notice:
    return notice(
        "lines_abroad",
        "The line or substation nearest to {n:site|sites} {ranks} lies wholly outside the mapped land. If plants "
        "cannot be joined to it, remove it from the file of power lines.",
        n=len(ranks),
        ranks=listed([str(rank) for rank in ranks], most=20),
    )


def on_crossings(ranks: list[int], most_km: float) -> Notice:
    return notice(
        "line_leaves_land",
        "The straight line to the grid from {n:site|sites} {ranks} crosses up to {km:,.0f} km of sea or of land off "
        "the map. It is priced as an overhead line: a cable or a way round would cost more.",
        n=len(ranks),
        ranks=listed([str(rank) for rank in ranks], most=20),
        km=most_km,
    )


def on_prices_in_dollars(settings: PlanningSettings) -> Notice:
    return notice(
        "prices_in_dollars",
        "The costs are labelled {currency}, but these prices keep their defaults in US dollars, which are not "
        "converted: {keys}. Set them in [planning].",
        currency=settings.currency,
        keys=listed(settings.prices_left_in_dollars),
    )
