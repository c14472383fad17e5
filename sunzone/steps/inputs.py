"""The first steps of a run: everything that a study names is read and checked, before anything is written."""

from dataclasses import dataclass, field

import numpy as np

from gis.land.boundary import Boundary, load_boundary, load_country, near_stations
from gis.land.towns import Towns, load_towns
from gis.relief.elevation import Elevation
from irradiance.atmosphere.climatology import Climatology
from irradiance.background.background import Background
from irradiance.background.load import load_background
from irradiance.models.catalogue import get_model
from irradiance.ranking.bench import Bench, BenchSites, prepare
from stations.completion.climate import Climate
from stations.completion.estimators import weather_at_stations
from stations.quality.checks.position import Place
from stations.records import Records
from sunzone.steps.background import stations_or_cells
from sunzone.steps.products import Progress, silently
from sunzone.study import Study
from sunzone_base.messages import InputError, Notice


@dataclass(frozen=True)
class Inputs:
    study: Study
    boundary: Boundary | None
    elevation: Elevation
    climatology: Climatology
    records: Records
    climate: Climate
    notices: list[Notice]
    background: Background | None = None
    from_cells: bool = False  # the stations are NASA POWER's cells, and no evidence for or against the background
    towns: Towns = field(default_factory=Towns)

    @property
    def country(self) -> Boundary:
        if self.boundary is None:
            raise InputError("No land to map. Give --country NAME or --boundary FILE, or set one in the study file.")
        return self.boundary

    def bench(self) -> Bench | None:
        """The measured series, with every clear-sky model run beside them; None without any."""
        if self.records.series.empty:
            return None
        climate, places = self.climate, self.climate.places
        weather = weather_at_stations(climate, climate.weather)
        # A sensor is judged against its own station alone, so that no held-out radiation reaches the ranking.
        model = get_model("angstrom_prescott")
        from_sunshine = climate.extraterrestrial_kwh_m2_day * model.function(weather, *model.coefficients)
        given = climate.monthly["ghi_kwh_m2_day"]
        sites = BenchSites(
            names=list(climate.names),
            longitude_deg=places.longitude_deg,
            latitude_deg=places.latitude_deg,
            elevation_m=places.elevation_m,
            temp_air_c=np.asarray(weather.temp_air_c),
            rh_pct=np.asarray(weather.rh_pct),
            allsky_ghi_kwh_m2_day=np.where(np.isnan(given), from_sunshine, given),
        )
        return prepare(self.records.series, sites, self.climatology, self.study.ranking)


def read_place(study: Study) -> Place | None:
    """The land to map with its ground and its towns, if the study names any."""
    boundary = load_boundary(study.boundary) if study.boundary else study.country and load_country(study.country)
    return Place(boundary, Elevation.open(study.dem, boundary), load_towns(study.towns, boundary)) if boundary else None


def read_inputs(study: Study, progress: Progress = silently) -> Inputs:
    place = read_place(study)
    boundary, elevation, towns = place or (None, Elevation(), Towns())
    records, cell_files = stations_or_cells(study, place, progress)
    sites = records.sites
    longitude, latitude = sites["longitude"].to_numpy(float), sites["latitude"].to_numpy(float)
    ground_m = sites["elevation_m"].fillna(dict(zip(sites.index, elevation.at(longitude, latitude), strict=True)))
    climate = Climate.of(records, ground_m.to_numpy(float))
    left_out: list[Notice] = []
    if boundary:
        boundary, left_out = near_stations(boundary, longitude, latitude)
        towns = towns.within(boundary) if left_out else towns
        west, south, east, north = boundary.geometry.bounds
        longitude, latitude = np.append(boundary.unwrap(longitude), [west, east]), np.append(latitude, [south, north])
    bounds_deg = longitude.min(), latitude.min(), longitude.max(), latitude.max()
    climatology = Climatology.load(study.atmosphere, bounds_deg)
    notices = [*records.notices, *left_out, *elevation.notices, *climatology.notices]
    background = load_background(study.background, boundary, climate.places, progress)
    if background:
        notices += background.notices
        background.files.extend(cell_files)
    from_cells = bool(cell_files)
    return Inputs(study, boundary, elevation, climatology, records, climate, notices, background, from_cells, towns)
