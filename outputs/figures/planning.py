"""The planner's charts: the supply curve, and the output through the mean days."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from outputs.figures.style import (
    ACCENT,
    INK,
    PAGE_WIDTH_CM,
    PALE_ACCENT,
    Drawing,
    Margins,
    new_axes,
    new_figure,
)
from outputs.legends import layer_unit
from outputs.results.folder import Results
from outputs.text.key_figures import national_profile
from outputs.text.vocabulary import heading
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase
from sunzone_base.months import SHORT_MONTHS

_SHOWN_SHARE = 0.98  # of the capacity: the few dearest places would flatten the rest of the curve


def planning_charts(results: Results, lang: Lang) -> Iterator[Drawing]:
    """Those for which the run has the tables."""
    if len(steps := results.table("supply_curve")) and steps["lcoe_per_mwh"].max() > 0:
        yield _supply_curve(steps, layer_unit(results, "lcoe").text(lang), lang)
    if len(profile := national_profile(results)):
        yield _mean_days(profile, lang)


def _supply_curve(steps: pd.DataFrame, unit: str, lang: Lang) -> Drawing:
    figure = new_figure(PAGE_WIDTH_CM, 5.8)
    (axes,) = new_axes(figure, lang, margins=Margins(left=1.0, right=0.5, top=0.6, bottom=1.05))
    costs, edges = steps["lcoe_per_mwh"].to_numpy(), np.array([0, *steps["cumulative_gw"]])
    axes.stairs(costs, edges, fill=True, color=PALE_ACCENT, alpha=0.5)
    axes.stairs(costs, edges, baseline=None, color=ACCENT, linewidth=1.6)
    # From zero, so that a trifling spread of costs does not look like a steep curve.
    axes.set(xlim=(0, edges[-1]), ylim=(0, 1.2 * costs[np.searchsorted(edges[1:], _SHOWN_SHARE * edges[-1])]))
    axes.set_xlabel(heading("cumulative_gw", lang))
    axes.set_title(phrase("Cost of energy ({unit})", unit=unit).text(lang), fontsize=9)
    axes.locator_params(nbins=6, steps=[1, 2, 5, 10])
    axes.grid(axis="y")
    caption = phrase("The supply curve: how much can be built at each cost or less, the cheapest land first.")
    return Drawing("supply_curve", figure, caption)


def _mean_days(profile: pd.DataFrame, lang: Lang) -> Drawing:
    """The twelve days side by side on one axes, which is many times quicker than an axes each."""
    figure = new_figure(PAGE_WIDTH_CM, 4.2)
    (axes,) = new_axes(figure, lang, margins=Margins(left=0.9, right=0.1, top=0.6, bottom=0.6))
    hours, per_cent = np.arange(len(profile)) + 0.5, 100 * profile["capacity_factor"].to_numpy()
    axes.fill_between(hours, per_cent, color=PALE_ACCENT, linewidth=0)
    axes.plot(hours, per_cent, color=ACCENT, linewidth=1)
    axes.set(xlim=(0, len(profile)), ylim=(0, 1.1 * max(per_cent.max(), 1)), xticks=[])
    for number, month in enumerate(SHORT_MONTHS):
        axes.text((number + 0.5) / 12, -0.05, month.text(lang), transform=axes.transAxes, ha="center", va="top", size=8)
    axes.axhline(per_cent.mean(), color=INK, linewidth=0.6, linestyle=(0, (3, 2)))
    axes.set_title(phrase("Output in per cent of peak power").text(lang), fontsize=9)
    axes.locator_params(axis="y", nbins=4, steps=[1, 2, 5, 10])
    axes.grid(axis="y")
    caption = phrase(
        "The mean day of each month over the whole territory, from midnight to midnight in solar time. The dashed "
        "line is the mean of all hours."
    )
    return Drawing("profiles", figure, caption)
