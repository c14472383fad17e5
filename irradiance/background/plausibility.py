"""Whether a grid's values can be the radiation that it is taken for, and in which unit."""

from typing import NamedTuple

import numpy as np

from irradiance.background.formats.part import Part
from irradiance.background.origin import ATLAS
from irradiance.background.settings import Quantity
from irradiance.background.units import Unit, candidates, rare_unit
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.messages import InputError, Notice, notice

# A country's yearly GHI over the extraterrestrial runs from Sichuan's to the Atacama's, and so does its DIF, reversed.
_CLEARNESS = {"ghi": (0.27, 0.80), "dif": (0.095, 0.33)}
_STATED_UNIT_LEEWAY = 1.3
_MOST_MONTHLY_CLEARNESS = 0.95
_DIMMEST_KWH_M2_DAY = 1.5  # of extraterrestrial radiation: in a darker month twilight counts
_SUSPICIOUS_GAP, _ATLAS_GAP = 0.2, 0.12


class Sample(NamedTuple):
    """A grid's values over the land, (bands, nodes), beside the same nodes' extraterrestrial and built-in months."""

    values: Array
    extraterrestrial_kwh_m2_day: Array
    builtin_kwh_m2_day: Array
    builtin_cover: float

    def yearly_kwh_m2_day(self, unit: Unit) -> Array:
        return yearly_of(self.values * unit.to_kwh_m2_day(len(self.values))[:, None])

    def over_builtin(self, unit: Unit) -> float:
        return float(np.median(self.yearly_kwh_m2_day(unit) / yearly_mean(self.builtin_kwh_m2_day)))

    def is_possible(self, quantity: Quantity, unit: Unit, leeway: float) -> bool:
        above = yearly_mean(self.extraterrestrial_kwh_m2_day)
        if quantity == "dni":
            # DNI has wide bounds of its own, but keeps step with GHI, the more so the clearer the sky.
            least = 0.75 * float(np.median(yearly_mean(self.builtin_kwh_m2_day) / above))
            return bool(least / leeway <= self.over_builtin(unit) <= 1.7 * leeway)
        least, most = _CLEARNESS[quantity]
        dim, middle, bright = np.percentile(self.yearly_kwh_m2_day(unit) / above, [5, 50, 95])
        return bool(least / leeway <= middle <= min(most * leeway, 0.85) and least / 2 <= dim and bright <= 1.2 * most)


def yearly_of(bands: Array) -> Array:
    """The yearly mean of twelve bands, or the only one."""
    return yearly_mean(bands) if len(bands) == 12 else bands[0]


def checked_unit(part: Part, quantity: Quantity, sample: Sample, subdaily: bool) -> tuple[Unit, list[Notice]]:
    """The one unit in which the values are possible, among those that the file's tag or the study allows."""
    bands = len(sample.values)
    allowed = candidates(part.unit, bands, subdaily=subdaily)
    if part.unit is None and part.product is ATLAS:
        allowed = [unit for unit in allowed if unit.amount == "kWh"]
    leeway = _STATED_UNIT_LEEWAY if part.unit or part.product is ATLAS else 1
    possible = [unit for unit in allowed if sample.is_possible(quantity, unit, leeway)]
    is_inferred = part.unit is None and part.product is not ATLAS
    if is_inferred and quantity == "ghi" and possible:
        nearest = min([*possible, rare_unit(bands)], key=lambda unit: abs(np.log(sample.over_builtin(unit))))
        possible = list(dict.fromkeys([nearest, *possible]))
    if len(possible) != 1:
        raise _ambiguous(part, sample, possible) if possible else _impossible(part, quantity, sample)
    (unit,) = possible
    notices = [_inferred(part, unit)] if is_inferred else []
    if quantity == "ghi":
        _check_months(part, sample, unit)
        notices += _beside_builtin(part, sample, unit)
    return unit, notices


def _check_months(part: Part, sample: Sample, unit: Unit) -> None:
    if len(sample.values) == 12:
        above = sample.extraterrestrial_kwh_m2_day
        excess = sample.values * unit.to_kwh_m2_day(12)[:, None] > _MOST_MONTHLY_CLEARNESS * above
        too_bright = np.mean(excess & (above > _DIMMEST_KWH_M2_DAY), axis=1)
        if too_bright.max() > 0.25:
            raise InputError(
                "{path}: month {month} has more radiation than reaches the top of the atmosphere. Check that the "
                "months run from January to December, and that the values are GHI on a horizontal plane.",
                path=part.file.path,
                month=int(too_bright.argmax()) + 1,
            )


def _beside_builtin(part: Part, sample: Sample, unit: Unit) -> list[Notice]:
    gap = sample.over_builtin(unit) - 1
    if part.product is ATLAS and not (part.quantity or part.file.source.quantity) and abs(gap) > _ATLAS_GAP:
        raise InputError(
            "{path} is a layer of the Global Solar Atlas whose name does not say which, and it lies {gap:+.0f} % from "
            'the built-in GHI, as PVOUT or DNI would. Give GHI.tif, or set quantity = "ghi" under [[background]].',
            path=part.file.path,
            gap=100 * gap,
        )
    if abs(gap) <= _SUSPICIOUS_GAP or sample.builtin_cover < 0.5:
        return []
    return [
        notice(
            "background_far_from_builtin",
            "{file}, read as GHI in {unit}, lies {gap:+.0f} % from the built-in background, which is seldom so far "
            "out. Check that it is GHI, and its unit.",
            file=part.file.path.name,
            unit=str(unit),
            gap=100 * gap,
        )
    ]


def _inferred(part: Part, unit: Unit) -> Notice:
    return notice(
        "background_unit",
        "{file} does not state its unit. It is read as {unit}, the only usual one in which its values are possible.",
        file=part.file.path.name,
        unit=str(unit),
    )


def _ambiguous(part: Part, sample: Sample, possible: list[Unit]) -> InputError:
    return InputError(
        "{path} does not state its unit, and its values, about {value:.4g}, are possible in {units}. In a study file, "
        'give its path under [[background]] with the right unit, such as units = "{first}".',
        path=part.file.path,
        value=float(np.median(sample.values)),
        units=", ".join(map(str, possible)),
        first=str(possible[0]),
    )


def _impossible(part: Part, quantity: Quantity, sample: Sample) -> InputError:
    low, high = np.percentile(sample.values, [2, 98])
    where = {"path": part.file.path, "quantity": quantity.upper(), "low": float(low), "high": float(high)}
    if part.unit is None:
        return InputError(
            "{path}: its values, from {low:.4g} to {high:.4g}, cannot be {quantity} here in any usual unit. Give a "
            "grid of radiation, or set its quantity and units under [[background]] in a study file.",
            **where,
        )
    return InputError(
        "{path}: its values, from {low:.4g} to {high:.4g}, cannot be {quantity} here in {unit}. Give a grid of "
        "radiation, or set its quantity and units under [[background]] in a study file.",
        unit=str(part.unit),
        **where,
    )
