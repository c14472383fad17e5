"""A study's records: its stations', or else NASA POWER's cells if the study has asked for POWER."""

import os
from dataclasses import replace
from operator import methodcaller
from pathlib import Path

from irradiance.background.power_cells import cell_normals
from stations.files.limits import NothingToRead
from stations.load import check_tables, load_records
from stations.quality.checks.position import Place
from stations.quality.settings import QualitySettings
from stations.records import Records, Table
from sunzone.steps.products import Progress
from sunzone.study import Study
from sunzone_base.messages import InputError, notice, phrase


def stations_or_cells(study: Study, place: Place | None, progress: Progress) -> tuple[Records, list[Path]]:
    """The records, and POWER's files of weather if the records are its cells."""
    cause = phrase("No station records. Give --stations PATH or a study file; `sunzone init DIR` writes one to edit.")
    unread = []
    if sources := [*study.stations, *study.measurements]:
        try:
            return load_records(study.stations, study.measurements, study.quality, place), []
        except NothingToRead as error:
            if len(sources) > 1:  # the other files may hold stations, which must not be lost
                raise
            # Notices travel with the results, so they leave out the folders above the file.
            shorten = methodcaller("replace", f"{Path(str(error.place)).parent}{os.sep}", "")
            cause, unread = error.words, [notice("not_read", error.words.changed(shorten))]
    if place is None or all(source.path != "power" for source in study.background):
        raise InputError(
            "{cause} With no usable station, --country NAME --background power maps NASA POWER's cells.", cause=cause
        )
    normals, files = cell_normals(place.boundary, progress)
    cells = Table(Path("NASA POWER"), "NASA POWER", "normals", normals, "satellite")
    records = check_tables([cells], QualitySettings())
    said = notice(
        "from_cells",
        "No station is used. {count} cells of NASA POWER, from satellites and a weather model, stand in for stations, "
        "and nothing measured on the ground checks the results.",
        count=len(records.sites),
    )
    return replace(records, notices=[said, *unread]), files
