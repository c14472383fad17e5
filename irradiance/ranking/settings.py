"""How models are ranked."""

from pydantic import Field, field_validator

from irradiance.models.catalogue import Kind, Model, get_model, models
from irradiance.ranking.statistics import Statistic
from sunzone_base.messages import InputError
from sunzone_base.settings import Settings


class RankingSettings(Settings):
    """The [ranking] table of a study file."""

    statistic: Statistic = Field("nmae", description="The statistic that ranks the models.")
    calibrate: bool = Field(False, description="Also score each model with turbidity fitted on the other days.")
    seasons: dict[str, list[int]] = Field({}, description="Seasons to rank by: each name with its months, 1 to 12.")
    models: list[str] = Field([], description="The candidates. A kind of which none is named competes whole.")

    @field_validator("seasons")
    @classmethod
    def _months_once(cls, seasons: dict[str, list[int]]) -> dict[str, list[int]]:
        taken: dict[int, str] = {}
        for name, months in seasons.items():
            if not name.strip() or not months or not all(1 <= month <= 12 for month in months):
                raise InputError("the season {name!r} needs a name and a list of months from 1 to 12", name=name)
            for month in months:
                if taken.setdefault(month, name) != name:
                    raise InputError(
                        "month {month} is in both {taken!r} and {name!r}; keep it in one",
                        month=month,
                        taken=taken[month],
                        name=name,
                    )
        return seasons

    @field_validator("models")
    @classmethod
    def _rankable(cls, names: list[str]) -> list[str]:
        found = [get_model(name) for name in names]
        for model in found:
            if model.kind not in ("clear_sky", "monthly"):
                raise InputError(
                    "{name} is a {kind} model; name clear-sky or monthly ones", name=model.name, kind=model.kind
                )
        return [model.name for model in found]

    def candidates(self, kind: Kind) -> list[Model]:
        """The models of one kind that compete, in the catalogue's order."""
        return [model for model in models(kind) if model.name in self.models] or models(kind)
