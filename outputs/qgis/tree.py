"""The layers of the QGIS project, grouped and named as its Layers panel shows them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from outputs.layers import LAYERS
from outputs.legends import LAND_LAYERS, ZONING_LAYERS, layer_unit
from outputs.qgis.elements import node
from outputs.qgis.raster_styles import raster_style
from outputs.qgis.vector_styles import towns_beside_stations, zone_outline_style
from outputs.results.folder import Results
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase
from sunzone_base.months import MONTHS

_NAMES = {
    "planning": phrase("Sites and grid"),
    "sites": phrase("Candidate sites"),
    "next_stations": phrase("Where to measure next"),
    "substations": phrase("Substations"),
    "power_lines": phrase("Power lines"),
    "towns": phrase("Towns"),
    "land": phrase("Land and cost"),
    "places": phrase("Stations and borders"),
    "stations": phrase("Stations"),
    "boundary": phrase("Border"),
    "regions": phrase("Regions"),
    "zone_outlines": phrase("Zone limits"),
    "zoning": phrase("Zoning"),
    "zones": phrase("Climatic zones and their models"),
    "zones_alone": phrase("Zones"),
    "months": phrase("Month by month"),
    "year": phrase("Mean of the year"),
}
_PLANNING_TABLES = ("sites", "next_stations", "substations", "power_lines")
_PLACE_TABLES = ("stations", "towns", "boundary", "regions")


@dataclass(frozen=True)
class MapLayer:
    """A GeoTIFF, or with a `table` a layer of the GeoPackage. `path` is relative to the project."""

    id: str
    name: str
    path: str
    style: list[Element]
    table: str | None = None
    visible: bool = True

    @property
    def source(self) -> str:
        return f"./{self.path}|layername={self.table}" if self.table else f"./{self.path}"

    @property
    def provider(self) -> str:
        return "ogr" if self.table else "gdal"

    def layers(self) -> Iterator["MapLayer"]:
        yield self

    def entry(self) -> Element:
        state = {"checked": _checked(self.visible), "expanded": self.visible}
        return node(
            "layer-tree-layer", id=self.id, name=self.name, source=self.source, providerKey=self.provider, **state
        )


@dataclass(frozen=True)
class Group:
    """In an `exclusive` group, ticking one member unticks the others, since rasters would hide each other."""

    name: str
    members: Sequence["Group | MapLayer"]
    visible: bool = True
    exclusive: bool = True

    def layers(self) -> Iterator[MapLayer]:
        for member in self.members:
            yield from member.layers()

    def entry(self) -> Element:
        state = {"checked": _checked(self.visible), "expanded": self.visible}
        if self.exclusive:
            state |= {"mutually-exclusive": True, "mutually-exclusive-child": 0}
        return node("layer-tree-group", *(member.entry() for member in self.members), name=self.name, **state)


def _checked(visible: bool) -> str:
    return "Qt::Checked" if visible else "Qt::Unchecked"


def layer_groups(results: Results, lang: Lang, styles: dict[str, list[Element]]) -> list[Group]:
    """The groups from top to bottom. The year is last, so that any other group covers it when ticked."""
    names = {key: name.text(lang) for key, name in _NAMES.items()}
    if "towns" in styles:
        styles = styles | {"towns": towns_beside_stations(results, styles["towns"])}

    def vector(key: str, table: str, style: list[Element]) -> MapLayer:
        return MapLayer(f"atlas_vector_{key}", names[key], "atlas.gpkg", style, table, visible=key != "next_stations")

    def vectors(tables: Sequence[str]) -> list[MapLayer]:
        return [vector(table, table, styles[table]) for table in tables if table in styles]

    def rasters(layers: Sequence[str], shown: Sequence[str]) -> list[MapLayer]:
        return [_year(results, layer, lang, visible=layer in shown) for layer in layers]

    land, zoning = ([layer for layer in results.layers if layer in kind] for kind in (LAND_LAYERS, ZONING_LAYERS))
    resource = [layer for layer in results.layers if layer not in (*land, *zoning)]
    monthly = [layer for layer in resource if LAYERS[layer].monthly]
    months = [Group(_title(results, layer, lang), _months(results, layer, lang), layer == "ghi") for layer in monthly]
    outlines = [vector("zone_outlines", "zones", zone_outline_style())] if resource else []
    zones = vector("zones" if resource else "zones_alone", "zones", styles["zones"])
    groups = [
        Group(names["planning"], vectors(_PLANNING_TABLES), exclusive=False),
        Group(names["places"], [*vectors(_PLACE_TABLES), *outlines], exclusive=False),
        Group(names["land"], rasters(land, land[:1]), visible=False),
        Group(names["zoning"], [zones, *rasters(zoning, [])], visible=not resource),
        Group(names["months"], months, visible=False),
        Group(names["year"], rasters(resource, ["ghi"])),
    ]
    return [group for group in groups if group.members]


def _title(results: Results, layer: str, lang: Lang) -> str:
    title, unit = LAYERS[layer].title.text(lang), layer_unit(results, layer).text(lang)
    return f"{title} ({unit})" if unit else title


def _year(results: Results, layer: str, lang: Lang, visible: bool) -> MapLayer:
    path = f"rasters/{results.raster(layer).name}"
    return MapLayer(
        f"atlas_raster_{layer}", _title(results, layer, lang), path, raster_style(results, layer, lang), None, visible
    )


def _months(results: Results, layer: str, lang: Lang) -> list[MapLayer]:
    path = f"rasters/{results.raster(layer, monthly=True).name}"
    return [
        MapLayer(
            f"atlas_raster_{layer}_{number:02d}",
            f"{month.text(lang).capitalize()} · {LAYERS[layer].title.text(lang)}",
            path,
            raster_style(results, layer, lang, number),
            visible=number == 1,
        )
        for number, month in enumerate(MONTHS, start=1)
    ]
