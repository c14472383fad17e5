"""What a notebook shows of a results folder: its headline, a small map and its warnings."""

import base64
import io
from html import escape
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import rasterio
from matplotlib.colors import LinearSegmentedColormap, ListedColormap
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter
from rasterio.plot import plotting_extent

from outputs.colours import scale, zone_colour
from outputs.layers import LAYERS
from outputs.results.headline import headline
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, listed, phrase, verbatim
from sunzone_base.severity import severity_rank

_MOST_PIXELS_ACROSS = 600


def preview_html(summary: dict[str, Any], sites: pd.DataFrame, raster: Path | None) -> str:
    lang = summary["settings"]["lang"]
    zones = [phrase("Zone {zone}: {names}", zone=z["zone"], names=listed(z["stations"], 8)) for z in summary["zones"]]
    first, *rest = (escape(line.text(lang)) for line in list(headline(summary, sites)) or zones)
    parts = [f"<p><b>{first}</b></p>", f"<p>{'<br>'.join(rest)}</p>"]
    if raster and raster.is_file():
        picture = base64.b64encode(_map_png(raster, summary, lang)).decode()
        parts.append(
            f'<img alt="{escape(LAYERS[raster.stem].title.text(lang))}" src="data:image/png;base64,{picture}">'
        )
    if warnings := sorted(summary["warnings"], key=lambda each: severity_rank(each["code"])):
        items = "".join(f"<li>{escape(verbatim(each).text(lang))}</li>" for each in warnings)
        title = escape(phrase("Warnings").text(lang))
        parts.append(f"<details><summary>{title} ({len(warnings)})</summary><ul>{items}</ul></details>")
    return f"<div>{''.join(parts)}</div>"


def _map_png(path: Path, summary: dict[str, Any], lang: Lang) -> bytes:
    with rasterio.open(path) as raster:
        step = max(max(raster.shape) // _MOST_PIXELS_ACROSS, 1)
        values = raster.read(1, masked=True, out_shape=tuple(max(side // step, 1) for side in raster.shape))
        extent = plotting_extent(raster)
        aspect = 1 / np.cos(np.radians(np.mean(extent[2:]))) if raster.crs.is_geographic else 1
    if path.stem == "zones":
        ticks: Any = range(1, len(summary["zones"]) + 1)
        colours: Any = ListedColormap([zone_colour(zone) for zone in ticks])
        low, high, decimals = 0.5, len(ticks) + 0.5, 0
    else:
        ramp = scale(path.stem, summary["layers"][path.stem])
        colours = LinearSegmentedColormap.from_list(path.stem, ramp.colours)
        low, high, ticks, decimals = ramp.low, ramp.high, ramp.ticks, ramp.decimals
    figure, layer = Figure(figsize=(6, 4.2), layout="compressed"), LAYERS[path.stem]
    axes = figure.add_subplot(title=layer.title.text(lang))
    image = axes.imshow(values, colours, vmin=low, vmax=high, extent=extent, aspect=aspect, interpolation="nearest")
    axes.set_axis_off()
    numbers = FuncFormatter(lambda value, _: format_number(value, f".{decimals}f", lang))
    figure.colorbar(image, ticks=ticks, format=numbers, label=layer.unit.text(lang), shrink=0.8)
    content = io.BytesIO()
    figure.savefig(content, format="png", dpi=100, bbox_inches="tight")
    return content.getvalue()
