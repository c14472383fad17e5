"""Campbell Scientific TOA5: a logger's table under a line about the logger, with rows of units and of processing."""

from stations.files.sheets import InputFile
from stations.formats.common import as_table
from stations.reading import Reading


def recognises(file: InputFile) -> bool:
    return file.head.startswith(("TOA5", '"TOA5"'))


def read(file: InputFile) -> list[Reading]:
    """A logger stamps the end of each interval. It knows neither its position nor its time zone."""
    readings = as_table(file, "Campbell TOA5", stamps="end")
    name = "".join(file.previews[0].rows[0][1:2])
    for reading in readings:
        reading.stations = [station._replace(hints=(*station.hints, name)) for station in reading.stations]
    return readings
