"""An atlas in a few sentences, from its summary alone: for the terminal and for a notebook."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from sunzone_base.arrays import Z_90
from sunzone_base.messages import Phrase, phrase, verbatim


def headline(summary: dict[str, Any], sites: pd.DataFrame) -> Iterator[Phrase]:
    """The resource, the best site, what the atlas rests on, and its error. Nothing for one step of a study."""
    if not (figures := summary.get("headline")):
        return
    yield phrase(
        "{name}: mean GHI {ghi:.2f} kWh/m²/day ± {margin:.1f} % (90 % interval).",
        name=verbatim(summary["country"]),
        ghi=figures["ghi_kwh_m2_day"],
        margin=Z_90 * figures["ghi_uncertainty_pct"],
    )
    if "pvout_kwh_kwp_day" in figures:
        yield phrase("Mean PV output {pvout_kwh_kwp_day:.2f} kWh/kWp/day.", **figures)
    if not sites.empty:
        yield _best_site(sites, summary["settings"]["planning"]["currency"])
    validation = summary["validation"]
    statements = (summary.get("background") or {}).get("statement"), validation["statement"], validation["zoning_gain"]
    yield from map(verbatim, filter(None, statements))


def _best_site(sites: pd.DataFrame, currency: str) -> Phrase:
    best, tied = sites.iloc[0], int(sites["tied_with_first"].sum()) - 1
    return phrase(
        "Best site{basis}: {capacity_mw:,.0f} MW at {latitude:.2f}°, {longitude:.2f}°{near}, "
        "{lcoe_per_mwh:.0f} {currency}/MWh{ties}.",
        basis=phrase(" by resource alone") if pd.isna(best["line_km"]) else "",
        near=phrase(" near {town}", town=best["town"]) if pd.notna(best["town"]) and best["town"] else "",
        ties=phrase("; {n} {n:other ties|others tie} with it", n=tied) if tied else "",
        currency=currency,
        **best[["capacity_mw", "latitude", "longitude", "lcoe_per_mwh"]].to_dict(),
    )
