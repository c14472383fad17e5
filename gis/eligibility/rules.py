"""The reasons for which land is excluded, by the keys that tables/exclusions.csv uses."""

from typing import Literal

from sunzone_base.messages import phrase

CoverRule = Literal["water", "built_up", "forest", "wetland", "ice", "cropland"]

RULE_LABELS = {
    "water": phrase("Water"),
    "built_up": phrase("Built-up land"),
    "forest": phrase("Dense forest"),
    "wetland": phrase("Wetland"),
    "ice": phrase("Permanent snow and ice"),
    "cropland": phrase("Cropland"),
    "slope": phrase("Steep land"),
    "rugged": phrase("Steep land (estimated)"),
    "remote": phrase("Desert far from any town"),
    "exclusions": phrase("Exclusion layers"),
    "eligible": phrase("Eligible land"),
}
