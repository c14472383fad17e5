"""The classes of the common land-cover maps, and the share of each class that a rule takes."""

from typing import NamedTuple


class Legend(NamedTuple):
    """`mark` is a pattern in the names of the product's files. `shares` are by rule, then by class."""

    title: str
    mark: str
    classes: frozenset[int]
    shares: dict[str, dict[int, float]]


def all_of(*classes: int) -> dict[int, float]:
    return dict.fromkeys(classes, 1.0)


WORLDCOVER_CLASSES = {
    "tree_cover": 10,
    "shrubland": 20,
    "grassland": 30,
    "cropland": 40,
    "built_up": 50,
    "bare_sparse_vegetation": 60,
    "snow_and_ice": 70,
    "permanent_water_bodies": 80,
    "herbaceous_wetland": 90,
    "mangroves": 95,
    "moss_and_lichen": 100,
}
_COPERNICUS_CLOSED_FOREST = range(111, 117)

LEGENDS = {
    "worldcover": Legend(
        "ESA WorldCover",
        "world.?cover",
        frozenset(WORLDCOVER_CLASSES.values()),
        {
            "water": all_of(80),
            "built_up": all_of(50),
            "forest": all_of(10),
            "wetland": all_of(90, 95),
            "ice": all_of(70),
            "cropland": all_of(40),
        },
    ),
    "igbp": Legend(
        "MODIS IGBP",
        "mcd12|igbp",
        frozenset(range(18)),
        {
            "water": all_of(0, 17),
            "built_up": all_of(13),
            # Dense means half under trees. Classes 1 to 5 have over 60 %; woody savanna has 30 to 60 %.
            "forest": all_of(1, 2, 3, 4, 5) | {8: 1 / 3},
            "wetland": all_of(11),
            "ice": all_of(15),
            # Class 14 is a mosaic, 40 to 60 % of it tilled.
            "cropland": all_of(12) | {14: 0.5},
        },
    ),
    "cci": Legend(
        "ESA CCI",
        "esacci|c3s.lc|lccs",
        frozenset([*range(10, 230, 10), 11, 12, 61, 62, 71, 72, 81, 82, 121, 122, 151, 152, 153, 201, 202]),
        {
            "water": all_of(210),
            "built_up": all_of(190),
            # 62, 72 and 82 are open: under 40 % trees.
            "forest": all_of(50, 60, 61, 70, 71, 80, 81, 90),
            "wetland": all_of(160, 170, 180),
            "ice": all_of(220),
            "cropland": all_of(10, 11, 12, 20, 30),
        },
    ),
    "copernicus": Legend(
        "Copernicus Global Land Cover",
        "lc100",
        frozenset([*range(20, 110, 10), *_COPERNICUS_CLOSED_FOREST, *range(121, 127), 200]),
        {
            "water": all_of(80, 200),
            "built_up": all_of(50),
            "forest": all_of(*_COPERNICUS_CLOSED_FOREST),
            "wetland": all_of(90),
            "ice": all_of(70),
            "cropland": all_of(40),
        },
    ),
}
