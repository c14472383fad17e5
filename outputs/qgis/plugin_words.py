"""The plugin's own words. They go into its zip in every language, and it fills what stands in braces."""

from sunzone_base.messages import phrase

WORDS = {
    "description": phrase("A solar atlas from a country’s weather-station records."),
    "about": phrase("Adds Sunzone’s algorithms to the Processing toolbox. Sunzone itself is installed apart."),
    "tags": phrase("solar,atlas,irradiation,photovoltaic,weather,stations,climate"),
    "python": phrase("Python that has Sunzone"),
    "atlas": phrase("Make a solar atlas"),
    "atlas_help": phrase(
        "Maps sunlight and PV output from weather-station records, ranks sites for solar plants, and writes a web map "
        "and a report. Station records and a country are enough. With power lines, the cost of each site includes "
        "its connection.\nA background is a satellite or reanalysis grid, such as the Global Solar Atlas, that fills "
        "the space between the stations.\nTry a resolution of 10km first: it takes seconds."
    ),
    "zones": phrase("Find climatic zones"),
    "zones_help": phrase(
        "Groups stations by radiation, temperature, humidity and sunshine. With a country or a boundary, the zones "
        "are mapped too."
    ),
    "check": phrase("Check station records"),
    "check_help": phrase(
        "Shows how station records are read and what looks wrong in them, and draws each station’s record. With a "
        "country or a boundary, positions are checked too."
    ),
    "common_help": phrase(
        "Give the stations as files, as a folder or as a layer. A layer is used as you see it: filtered, edited or "
        "temporary.\nEvery other setting can go in a study file, under the advanced parameters. What you give here "
        "overrides it."
    ),
    "zone": phrase("Zone {zone}"),
    "checked": phrase("Checked stations"),
    # Parameters
    "STATIONS": phrase("Station records: files"),
    "STATIONS_FOLDER": phrase("Station records: a folder"),
    "STATIONS_LAYER": phrase("Station records: a layer"),
    "COUNTRY": phrase("Country, by name or ISO code"),
    "BOUNDARY": phrase("Or your own boundary"),
    "RESOLUTION": phrase("Resolution (1km if empty)"),
    "REGIONS": phrase("Regions to give figures for"),
    "DEM": phrase("Elevation (DEM), in metres"),
    "POWER_LINES": phrase("Power lines or substations"),
    "BACKGROUND": phrase("Satellite or reanalysis background"),
    "BACKGROUND_SOURCE": phrase("Other background"),
    "background_builtin": phrase("Built in, or the study file’s"),
    "background_none": phrase("None: the stations alone"),
    "background_power": phrase("NASA POWER (needs the internet)"),
    "MEASUREMENTS": phrase("Hourly or finer irradiance"),
    "N_ZONES": phrase("Number of zones"),
    "CRS": phrase("CRS of the rasters"),
    "TERRAIN": phrase("Shade by the DEM’s horizons"),
    "WEB_MAP": phrase("Write the web map"),
    "PDF": phrase("Write the report as a PDF"),
    "WORD": phrase("Write the report for Word"),
    "STUDY": phrase("Study file"),
    "LANGUAGE": phrase("Language of the results"),
    "LOAD": phrase("Load the results into this project"),
    "OUTPUT": phrase("Results folder"),
    # Outputs
    "GHI": phrase("Global horizontal irradiation"),
    "PVOUT": phrase("PV output"),
    "ZONES": phrase("Climatic zones"),
    "SITES": phrase("Candidate sites"),
    "STATION_TABLE": phrase("Stations"),
    "MAP": phrase("Web map"),
    "REPORT": phrase("Report"),
    "PROJECT": phrase("QGIS project"),
    "FINDINGS": phrase("Findings"),
    "NORMALS": phrase("Monthly normals"),
    # Errors
    "no_stations": phrase("Give station records: files, a folder or a layer. A study file will also do."),
    "no_place": phrase("Name a country, or give your own boundary."),
    "two_places": phrase("Give a country or a boundary, not both."),
    "not_a_file": phrase(
        "The layer {layer} has no values that Sunzone can read. Export it as a GeoTIFF or GeoPackage."
    ),
    "not_saved": phrase("The layer {layer} could not be saved for Sunzone ({error}). Export it, and give the file."),
    "not_found": phrase(
        "Sunzone was not found at {program}. Install Sunzone on this computer, outside QGIS. Then open Settings > "
        "Options > Processing > Providers > Sunzone, and set “{setting}” to the python or python.exe of that "
        "installation. Or run `sunzone qgis-plugin` there, and install the zip that it writes."
    ),
    "not_started": phrase("{program} could not be started: {error}."),
    "failed": phrase("Sunzone stopped with exit code {code}. The lines above say why."),
    "cancelled": phrase("Cancelled. Earlier results are unchanged."),
}
