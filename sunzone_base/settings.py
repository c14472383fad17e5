"""The base of every table in a study file, and words for what is wrong in one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any

from pydantic import AfterValidator, BaseModel, ConfigDict, ValidationInfo

from sunzone_base.messages import InputError, Phrase, either, phrase, verbatim


class Settings(BaseModel):
    """Immutable settings that refuse unknown keys."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def beside_study_file(path: Path, info: ValidationInfo) -> Path:
    return (info.context or {}).get("folder", Path()) / path.expanduser()


StudyPath = Annotated[Path, AfterValidator(beside_study_file)]
"""A path that is relative to the study file that names it."""


_CAUSES = {
    "missing": phrase("it must be given"),
    "greater_than": phrase("it should be greater than {gt}"),
    "greater_than_equal": phrase("it should be greater than or equal to {ge}"),
    "less_than": phrase("it should be less than {lt}"),
    "less_than_equal": phrase("it should be less than or equal to {le}"),
    "literal_error": phrase("it should be {expected}"),
    "finite_number": phrase("it should be a finite number"),
    "string_too_short": phrase("it should not be empty"),
    "string_too_long": phrase("it should have at most {max_length} characters"),
    "too_short": phrase("it should have at least {min_length} items"),
    "too_long": phrase("it should have at most {max_length} items"),
    # These go by the first word of the fault's type.
    "int": phrase("it should be a whole number"),
    "float": phrase("it should be a number, with a decimal point"),
    "bool": phrase("it should be true or false"),
    "string": phrase("it should be text, in quotes"),
    "path": phrase("it should be a path, in quotes"),
    "date": phrase("it should be a date"),
    **dict.fromkeys(["list", "tuple"], phrase("it should be a list, in [brackets]")),
    **dict.fromkeys(["dict", "model"], phrase("it should be a table, such as { key = value }")),
}


def cause_of(fault: Mapping[str, Any]) -> Phrase:
    """One of the faults that pydantic found, as the end of a sentence. Its own words are in English only."""
    context = fault.get("ctx", {})
    if isinstance(context.get("error"), InputError):
        return context["error"].words.changed(lambda text: text.rstrip("."))
    words = _CAUSES.get(fault["type"]) or _CAUSES.get(fault["type"].split("_")[0]) or verbatim(fault["msg"])
    values = {key: either(str(value).removesuffix(".0").split(" or ")) for key, value in context.items()}
    return words.filled(**values) if values and fault["type"] in _CAUSES else words
