"""Station files as a pandas table."""

import warnings
from typing import Any

import pandas as pd

from outputs.text.check_listing import normals_table
from stations.load import load_records
from stations.records import Records
from sunzone.study_file import load_study
from sunzone_base.messages import Notice, notice


def read_stations(paths: Any) -> pd.DataFrame:
    """The checked monthly normals in station files, twelve rows a station, in the form that `run` takes.

    `paths` is whatever the study key `stations` takes. What was passed over or set aside comes as Python warnings.

    >>> normals = sunzone.read_stations(sunzone.EXAMPLE.with_name("normals.csv"))
    >>> normals["station"].nunique(), len(normals)
    (10, 120)
    """
    study = load_study(stations=paths)
    records = load_records(study.stations, [], study.quality)
    for told in [*records.notices, *without_normals(records)]:
        warnings.warn(str(told), stacklevel=2)
    return normals_table(records).reset_index(drop=True)


def without_normals(records: Records) -> list[Notice]:
    told = notice("yearly_only", "Stations with yearly means only have no monthly normals, and are left out here.")
    return [told] if records.sites["yearly_only"].any() else []
