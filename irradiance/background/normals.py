"""A record of any time step, in one file or many, as a raster of twelve monthly normals or of one yearly mean."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from affine import Affine
from rasterio.windows import Window, intersect, union

from gis.geometry.longitudes import unwrap
from gis.raster.sampling import Raster
from irradiance.background.formats.part import Geometry, Part, Step
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, notice

_FEWEST_DAYS = 20  # of each month, over all years
_FEWEST_TIMES_OF_DAY = 4
_STEADY_YEARS = 5
_NO_DATA_BELOW = 1e-6  # no place is dark all year, but many files write 0 for no data
_NO_DATA_ABOVE = 1e12  # a year's joules stay below it, and untagged fill values such as 1e20 do not


@dataclass(frozen=True, eq=False)
class Normals(Raster):
    """The means of a record, worked out for each window as it is read. They are in the files' own unit."""

    parts: dict[Part, Window]  # and where each lies
    fewest_steps: int  # that a cell needs in each month
    subdaily: bool
    notices: tuple[Notice, ...]

    @classmethod
    def of(cls, parts: list[Part]) -> "Normals":
        """From parts whose cells line up. A record with too little of some month is refused."""
        geometry, placed = _mosaic(parts)
        steps = {step for part in parts for step in part.steps}
        if not any(step.month for step in steps):
            return cls(*geometry, 1, placed, 1, False, ())
        dates = {step[:3] for step in steps}
        is_daily = len(dates) > len({date[:2] for date in dates})
        times_of_day = 1 if len(steps) < 2 * len(dates) else _times_of_day(parts[0], steps)
        _require_every_month(parts[0], dates, is_daily)
        fewest = times_of_day * (_FEWEST_DAYS if is_daily else 1)
        return cls(*geometry, 12, placed, fewest, times_of_day > 1, _few_years(parts[0], dates))

    def read(self, window: Window) -> Array:
        means = self._means(window)
        means[:, ~np.any(means > _NO_DATA_BELOW, axis=0)] = np.nan
        return means

    def _means(self, window: Window) -> Array:
        first, *others = self.parts
        if not others and [max(step.month, 1) for step in first.steps] == [*range(1, self.bands + 1)]:
            return np.concatenate([_without_fill(batch) for batch in first.read(window)])
        totals = np.zeros((self.bands, window.height, window.width))
        counts = np.zeros(totals.shape, np.int32)
        for part, place in self.parts.items():
            if intersect(window, place):
                shared = window.intersection(place)
                fields = (field for batch in part.read(_within(shared, place)) for field in _without_fill(batch))
                for step, field in zip(part.steps, fields, strict=True):
                    cells = max(step.month - 1, 0), *_within(shared, window).toslices()
                    totals[cells] += np.nan_to_num(field)
                    counts[cells] += np.isfinite(field)
        return (totals / np.where(counts >= self.fewest_steps, counts, np.nan)).astype(np.float32)


def records_among(parts: Iterable[Part]) -> list[list[Part]]:
    """The parts in groups that differ only in time, or are tiles of one grid."""
    records = defaultdict(list)
    for part in parts:
        settings = part.file.source.model_copy(update={"path": "none"})
        is_monthly = any(step.month for step in part.steps)
        # Undated files of one name, in two folders, may well be daily and yearly totals.
        folder = None if is_monthly else part.file.path.parent
        records[part.quantity, part.unit, part.series, is_monthly, folder, settings].append(part)
    groups: list[list[Part]] = []
    for waiting in records.values():
        while waiting:
            fits = [_offset(part.geometry, waiting[0].geometry) is not None for part in waiting]
            groups.append([part for part, fit in zip(waiting, fits, strict=True) if fit])
            waiting = [part for part, fit in zip(waiting, fits, strict=True) if not fit]
    return groups


def _offset(geometry: Geometry, first: Geometry) -> tuple[int, int] | None:
    """The column and row of the first grid at which another starts; None unless their cells line up."""
    if geometry == first:
        return 0, 0
    x, y = geometry.transform.c, geometry.transform.f
    x = float(unwrap(np.array(x), first.transform.c)) if first.crs.is_geographic else x
    moved = ~first.transform * Affine.translation(x - geometry.transform.c, 0) * geometry.transform
    corners = np.array([moved * (0, 0), np.subtract(moved * geometry[2:], geometry[2:])])
    column, row = np.rint(~first.transform * (x, y)).astype(int).tolist()
    return (column, row) if geometry.crs == first.crs and np.allclose(corners, (column, row), 0, 0.02) else None


def _mosaic(parts: list[Part]) -> tuple[Geometry, dict[Part, Window]]:
    first = parts[0].geometry
    places = [Window(*_offset(part.geometry, first) or (0, 0), *part.geometry[2:]) for part in parts]
    whole = union(*places)
    transform = first.transform * Affine.translation(whole.col_off, whole.row_off)
    placed = {part: _within(place, whole) for part, place in zip(parts, places, strict=True)}
    return Geometry(first.crs, transform, int(whole.width), int(whole.height)), placed


def _within(window: Window, outer: Window) -> Window:
    """A window counted from the corner of another."""
    return Window(
        *map(int, (window.col_off - outer.col_off, window.row_off - outer.row_off, window.width, window.height))
    )


def _without_fill(values: Array) -> Array:
    values[(values < -1) | (values > _NO_DATA_ABOVE)] = np.nan  # packing may leave a polar night a little below zero
    return np.maximum(values, 0, out=values)


def _times_of_day(part: Part, steps: set[Step]) -> int:
    hours = np.unique(np.round([step.hour for step in steps], 2))
    gaps = np.diff(hours, append=hours[0] + 24)
    if len(hours) < _FEWEST_TIMES_OF_DAY or np.ptp(gaps) > 0.1:
        raise InputError(
            "{path} holds only some hours of the day, which give no daily mean. Download monthly or daily means.",
            path=part.file.path,
        )
    return len(hours)


def _require_every_month(part: Part, dates: set[tuple[int, int, int]], is_daily: bool) -> None:
    counts = Counter(month for _, month, _ in dates)
    missing = [month for month in range(1, 13) if counts[month] < (_FEWEST_DAYS if is_daily else 1)]
    if missing:
        raise InputError(
            "{path}: the record is too short for normals. It has {count} {count:date|dates}, and too little or nothing "
            "of {short:month|months} {months}. Give monthly or daily means of whole years, ten or more if you can; a "
            "series of files goes in one folder.",
            path=part.file.path,
            count=len(dates),
            short=len(missing),
            months=", ".join(map(str, missing)),
        )


def _few_years(part: Part, dates: set[tuple[int, int, int]]) -> tuple[Notice, ...]:
    months = {date[:2] for date in dates}
    if len(months) >= 12 * _STEADY_YEARS or any(year == 0 for year, _ in months):
        return ()
    return (
        notice(
            "background_short",
            "The dates of {file} span only {months} months. Unless its values are long-term means, they show the "
            "weather of those months and not the climate. Ten years or more are better.",
            file=part.file.path.name,
            months=len(months),
        ),
    )
