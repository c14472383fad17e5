"""Compiles the gettext catalogues into the wheel."""

import runpy
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class CompileCatalogues(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        languages = runpy.run_path(str(Path(self.root) / "sunzone_base" / "languages.py"))
        for source in languages["LOCALE"].glob("*.po") if version != "editable" else []:
            compiled = Path(self.scratch.name) / f"{source.stem}.mo"
            compiled.write_bytes(languages["compile_catalogue"](source))
            build_data["force_include"][str(compiled)] = f"sunzone_base/locale/{compiled.name}"

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()
