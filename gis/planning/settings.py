"""The `[planning]` table of a study file."""

import math

from pydantic import Field

from gis.eligibility.settings import LandSettings
from gis.geometry.vector_sources import VectorSource


class PlanningSettings(LandSettings):
    """Assumptions. Density and share of land are after IRENA's Model Supply Regions; costs are examples."""

    density_mw_km2: float = Field(default=33, gt=0, description="Peak power of a plant per km² that it covers")
    land_share_pct: float = Field(default=10, gt=0, le=100, description="Share of the eligible land that is built on")
    demand_twh_year: float | None = Field(default=None, gt=0, description="A yearly demand to find the land for")
    currency: str = Field(default="USD", min_length=1, max_length=12, description="Name of the costs' currency")
    capex_per_kw: float = Field(default=800, ge=0, description="Investment per kW of peak power")
    opex_per_kw_year: float = Field(default=12, ge=0, description="Running cost per kW of peak power and year")
    discount_rate_pct: float = Field(default=8, ge=0, le=100, description="Real yearly discount rate")
    lifetime_years: int = Field(default=25, ge=1, le=100, description="Years of operation")
    degradation_pct_year: float = Field(default=0.5, ge=0, lt=100, description="Output lost each year after the first")
    dni_model_error_pct: float = Field(default=10, ge=0, description="Assumed error of deriving DNI from GHI")
    pv_model_error_pct: float = Field(default=5, ge=0, description="Assumed error of deriving PV output from GHI")
    year_to_year_pct: float | None = Field(
        default=None, ge=0, le=50, description="Deviation of yearly GHI; by default from the records, or else 4"
    )
    power_lines: VectorSource | None = Field(default=None, description="A vector file of power lines or substations")
    min_voltage_kv: float | None = Field(default=None, gt=0, description="Use only those of this voltage or more")
    voltage_field: str | None = Field(default=None, description="The field that holds their voltage")
    line_cost_per_km: float = Field(default=200_000, ge=0, description="Investment per km of a site's own line")
    substation_per_kw: float = Field(default=50, ge=0, description="Investment in its substation, per kW of peak power")
    sites: int = Field(default=20, ge=1, le=500, description="The number of candidate sites")
    site_mw: float = Field(default=100, ge=0.1, le=50_000, description="The peak power of each")
    site_spacing_km: float | None = Field(default=None, ge=0, description="The least distance between their centres")
    next_stations: int = Field(default=10, ge=0, le=100, description="The number of places to propose for pyranometers")

    @property
    def prices_left_in_dollars(self) -> list[str]:
        """The prices in use that keep their default, though the currency is another."""
        used = ["capex_per_kw", "opex_per_kw_year", *["line_cost_per_km", "substation_per_kw"] * bool(self.power_lines)]
        in_dollars = self.currency.strip().upper() in ("USD", "US$", "$")
        return [] if in_dollars else [key for key in used if key not in self.model_fields_set]

    @property
    def site_km2(self) -> float:
        return self.site_mw / self.density_mw_km2

    @property
    def site_side_km(self) -> float:
        return math.sqrt(self.site_km2)
