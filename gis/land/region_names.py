"""Which field of a file names its regions, and which features with one name are one region."""

import re

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.vector_sources import VectorSource
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, notice

# From the coarsest to the finest, as most countries use them.
_KINDS = (
    "r[eé]gion|state|canton",
    "provinc|d[eé]part",
    "district|distrito|county|cercle",
    "commun|municip",
    "name|nom",
)
_NAME_LIKE = re.compile("|".join([*_KINDS, r"^adm\d_(fr|en|es|pt)$"]), re.IGNORECASE)
_CODE_LIKE = re.compile(r"code|(^|_)(g?id|iso|cd|hasc|cc)(_|$)|id$", re.IGNORECASE)
_SECONDARY = re.compile(r"^(var|nl_)|alt\d?(_|$|[a-z]{2}$)|type|_ref$", re.IGNORECASE)
_ROW_NUMBER = re.compile(r"(ogc_)?f?id|objectid(_\d+)?", re.IGNORECASE)
_LEVEL = re.compile(r"(?<!\d)\d(?!\d)")
# Smaller than this beside its namesake, a feature is an islet or an exclave.
_LEAST_SHARE_OF_NAMESAKE = 0.1


def region_names(features: gpd.GeoDataFrame, field: str | None, source: VectorSource) -> tuple[list[str], list[Notice]]:
    """The name of each feature, from the field asked for or else from the likeliest. One name is one region."""
    fields = pd.DataFrame(features.drop(columns=features.geometry.name))
    if field is not None and field not in fields:
        raise InputError(
            "{path} has no field '{field}'. Set region_name_field to one of these, or leave it out: {fields}.",
            path=source,
            field=field,
            fields=listed(list(fields), 30),
        )
    likeliest = likeliest_name_field(fields)
    chosen = field or likeliest
    values = _texts(fields[chosen]) if chosen else [""] * len(fields)
    names = pd.Series([name or f"#{row}" for row, name in enumerate(values, 1)], fields.index)
    notices = [] if field or (chosen and _NAME_LIKE.search(chosen)) else [_unsure(source, list(names))]
    if chosen is None or names.is_unique:
        return list(names), notices
    apart = _told_apart(names, fields[_telling_fields(fields, chosen, is_finest=chosen == likeliest)])
    if chosen == likeliest:
        # A coarser field was asked for in order to join features, but the finest should name each one.
        apart = _numbered(apart, features.geometry.to_numpy())
        notices += [_joined(source, list(apart[apart.duplicated()].unique()))] * (not apart.is_unique)
    notices += [_namesakes(source, list(apart[apart != names].unique()))] * bool((apart != names).any())
    return list(apart), notices


def likeliest_name_field(fields: pd.DataFrame) -> str | None:
    """The field of text that names the finest level."""
    texts = [field for field in fields if pd.api.types.infer_dtype(fields[field]) in ("string", "categorical")]
    texts = [field for field in texts if fields[field].nunique() >= min(2, len(fields))]
    texts = [field for field in texts if not _CODE_LIKE.search(field)] or texts
    names = [field for field in texts if _NAME_LIKE.search(field) and not _SECONDARY.search(field)]
    names = [field for field in names if (_texts(fields[field]) != "").mean() > 0.5] or names
    deepest = max((level for field in names if (level := _level(field)) is not None), default=None)
    finest = [field for field in names if _level(field) in (None, deepest)]
    return max(finest or texts, key=lambda field: (fields[field].nunique(), _kind(field)), default=None)


def _texts(values: pd.Series) -> pd.Series:
    return values.astype(object).where(values.notna(), "").astype(str).str.strip()


def _level(field: str) -> int | None:
    found = _LEVEL.search(field)
    return int(found[0]) if found else None


def _kind(field: str) -> int:
    return next((rank for rank, words in enumerate(_KINDS) if re.search(words, field, re.IGNORECASE)), len(_KINDS))


def _telling_fields(fields: pd.DataFrame, chosen: str, *, is_finest: bool) -> list[str]:
    """The fields by which namesakes may differ: the names of the levels above, the nearest first, and then codes."""

    def is_no_finer(field: str) -> bool:
        level, own = _level(field), _level(chosen)
        if level is not None and own is not None:
            return level <= own
        return is_finest or fields[field].nunique() < fields[chosen].nunique()

    others = [field for field in fields if field != chosen and not _SECONDARY.search(field) and is_no_finer(field)]
    codes = [field for field in others if _CODE_LIKE.search(field) and not _ROW_NUMBER.fullmatch(field)]
    names = [field for field in others if _NAME_LIKE.search(field) and not _CODE_LIKE.search(field)]
    return sorted(names, key=lambda field: -fields[field].nunique()) + codes


def _told_apart(names: pd.Series, others: pd.DataFrame) -> pd.Series:
    """Alpha (West) and Alpha (East), where another field has that difference."""
    for field in others:
        values = _texts(others[field])
        differ = (values.mask(values == "").groupby(names).transform("nunique") > 1) & (values != "")
        names = names.mask(differ, names + " (" + values + ")")
    return names


def _numbered(names: pd.Series, shapes: Array) -> pd.Series:
    """With no field to tell, two large features with other regions between them are taken for two regions."""
    names, tree = names.copy(), shapely.STRtree(shapes)
    for name, rows in names.groupby(names).indices.items():
        if len(rows) > 1:
            parts = shapely.get_parts(shapely.union_all(shapes[rows]))
            part, feature = tree.query(parts, "intersects")
            bordered = np.isin(np.arange(len(parts)), part[~np.isin(feature, rows)])
            mainlands = parts[bordered & (shapely.area(parts) > _LEAST_SHARE_OF_NAMESAKE * shapely.area(parts).max())]
            if len(mainlands) > 1:
                nearest = shapely.distance(shapes[rows, None], mainlands).argmin(axis=1)
                if nearest.min() < nearest.max():
                    names.iloc[rows] = [f"{name} ({number + 1})" for number in pd.factorize(nearest)[0]]
    return names


def _unsure(source: VectorSource, names: list[str]) -> Notice:
    return notice(
        "region_names",
        "No field of {file} looks like a name, so the regions are called {names}. Set region_name_field.",
        file=source.name,
        names=listed(names, 3),
    )


def _namesakes(source: VectorSource, names: list[str]) -> Notice:
    return notice(
        "region_namesakes",
        "Regions of {file} that share a name are kept apart: {names}.",
        file=source.name,
        names=listed(names),
    )


def _joined(source: VectorSource, names: list[str]) -> Notice:
    return notice(
        "region_parts",
        "Features of {file} that share a name, and that no field tells apart, are taken for parts of one region: "
        "{names}. If they are not, rename them.",
        file=source.name,
        names=listed(names),
    )
