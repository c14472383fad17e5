"""The `[planning]` table of a study file."""

from pydantic import Field

from gis.eligibility.exclusions import Exclusion
from sunzone_base.settings import Settings


class PlanningSettings(Settings):
    """Assumptions. Slope, density and share of land are after IRENA's Model Supply Regions; costs are examples."""

    exclusions: list[Exclusion] = Field(default=[], description="Layers of land that cannot be used")
    max_slope_pct: float = Field(default=20, gt=0, description="Steeper land is excluded, given a fine enough DEM")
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
