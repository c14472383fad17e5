"""The backgrounds that a study names: read, checked and blended over its land."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from gis.geometry.sphere import Places
from gis.land.boundary import Boundary
from irradiance.background.background import Background, Component
from irradiance.background.blend import best_first, blend
from irradiance.background.builtin import builtin_ghi
from irradiance.background.formats.part import Part
from irradiance.background.formats.rasters import dated_by_name
from irradiance.background.formats.read import read_parts
from irradiance.background.layer import Layer, layer_of
from irradiance.background.nodes import Area
from irradiance.background.normals import records_among
from irradiance.background.power_service import RADIATION, fetch
from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import InputError, Notice, joined, listed, notice, phrase

_NOTABLE_SHARE = 0.01


def load_background(
    sources: Sequence[BackgroundSource],
    boundary: Boundary | None,
    stations: Places,
    progress: Callable[[str, int, int], None] = lambda step, done, total: None,
) -> Background | None:
    """The background over a boundary and its stations; None if the study wants none.

    The built-in grid always lies at the bottom, for the land and the seasons that the user's files do not give.
    """
    if all(source.path == "none" for source in sources):
        return None
    area = Area.of(boundary, stations)
    builtin = builtin_ghi(area)
    parts, notices = _read(sources, area, progress)
    layers = best_first(_layers(dated_by_name(parts, boundary.iso3 if boundary else None), builtin, notices, progress))
    notices += [each for layer in layers for each in layer.notices]

    components: dict[str, Component] = {"ghi": builtin}
    for quantity in dict.fromkeys(layer.quantity for layer in layers):
        own = [layer for layer in layers if layer.quantity == quantity]
        components[quantity] = blend(area, own, components.get(quantity))
        notices += _on_cover(quantity, own, components[quantity])
    files = [path for part in parts for path in (part.file.stored, *part.other_files)]
    notices += _on_missing_cells(components["ghi"])
    return Background(**components, files=list(dict.fromkeys(files)), notices=notices)


def _read(
    sources: Sequence[BackgroundSource], area: Area, progress: Callable[[str, int, int], None]
) -> tuple[list[Part], list[Notice]]:
    parts, notices = [], []
    # The user's own files come first, so that a mistake in them shows before anything is fetched.
    for source in sorted(dict.fromkeys(sources), key=lambda source: source.path == "power"):
        paths = fetch(area, [RADIATION], progress) if source.path == "power" else [source.path]
        for path in paths:
            if isinstance(path, Path):
                found, passed_over = read_parts(source, path)
                parts += found
                notices += passed_over
    return parts, notices


def _layers(
    parts: list[Part], builtin: Component, notices: list[Notice], progress: Callable[[str, int, int], None]
) -> list[Layer]:
    """A layer for each record that reaches the land. Every source must have one; a folder's other files are noted."""
    records = records_among(parts)
    layers, reaching, missing = [], set(), []
    for done, record in enumerate(records):
        progress(str(phrase("Reading the background")), done, len(records))
        if layer := layer_of(record, builtin):
            layers.append(layer)
            reaching |= {part.file.source for part in record}
        else:
            missing.append(record[0])
    for part in missing:
        if part.file.source not in reaching:
            raise _misses_the_land(part, builtin.area)
    if missing:
        files = listed([part.file.path.name for part in missing])
        notices.append(
            notice("background_elsewhere", "These lie outside the land and are not used: {files}.", files=files)
        )
    return layers


def _misses_the_land(part: Part, area: Area) -> InputError:
    rows, columns = np.nonzero(area.land)
    longitude, latitude = area.nodes.finer.longitude_deg[0, columns], area.nodes.finer.latitude_deg[rows, 0]
    return InputError(
        "The background {path} has no value over the study's land, which lies from {west:.1f}° to {east:.1f}° east and "
        "from {south:.1f}° to {north:.1f}° north. Give this country's file, or check the file's CRS.",
        path=part.file.path,
        west=longitude.min(),
        east=longitude.max(),
        south=latitude.min(),
        north=latitude.max(),
    )


def _on_cover(quantity: str, layers: list[Layer], component: Component) -> list[Notice]:
    """Which of the user's files are wholly hidden by better ones, and how much land they all leave out."""
    area, notices = component.area, []
    used = area.mean(component.level_weights + component.season_weights) > 1e-3
    if hidden := [layer.file_name for layer, is_used in zip(layers, used, strict=False) if not is_used]:
        notices.append(
            notice(
                "background_hidden",
                "Another background comes first on all the land, so these are not used: {files}. A yearly file comes "
                "before a monthly one, and a fine one before a coarse one.",
                files=listed(hidden),
            )
        )
    lacking = np.mean(layers[0].gaps[area.land])
    if lacking > _NOTABLE_SHARE:
        beneath = [origin.name for origin, is_used in zip(component.origins[1:], used[1:], strict=True) if is_used]
        notices.append(
            notice(
                "background_partial",
                "{file} covers {share:.0f} % of the land. Beyond its edge, {quantity} passes smoothly to {beneath}.",
                file=layers[0].file_name,
                share=100 * (1 - lacking),
                quantity=quantity.upper(),
                beneath=joined(dict.fromkeys(beneath), ", ") if beneath else phrase("Sunzone's own split of GHI"),
            )
        )
    return notices


def _on_missing_cells(ghi: Component) -> list[Notice]:
    lacking = float(ghi.area.mean(ghi.level_weights.sum(axis=0) < 0.5))
    if lacking <= _NOTABLE_SHARE:
        return []
    return [
        notice(
            "background_no_cell",
            "The built-in background has no cell for {share:.0f} % of the land, as on small islands. There it is only "
            "a guess from the nearest land and the latitude, and weighs less. Give a grid with --background PATH, or "
            "use --background power.",
            share=100 * lacking,
        )
    ]
