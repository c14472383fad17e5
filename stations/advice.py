"""The settings that messages propose, written so that they work as they stand in a study file."""

import json
from typing import Any

from stations.source import Source


def proposed(source: Source, key: str, value: Any) -> str:
    """`key = value` in TOML. It will replace the source's own setting, so it keeps what that already holds."""
    given = getattr(source, key)
    if isinstance(given, dict):
        value = value | {name: kept for name, kept in given.items() if name not in value}
    elif isinstance(given, list):
        value = [*given, *value]
    return f"{key} = {_toml(value)}"


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{name} = {_toml(item)}" for name, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False)
