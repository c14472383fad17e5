"""The report and its figures, from a results folder alone."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

import pandas as pd

from outputs.figures.accuracy import accuracy_charts
from outputs.figures.bench import bench_figures
from outputs.figures.charts import charts
from outputs.figures.geography import Geography
from outputs.figures.maps import layer_maps
from outputs.figures.panel import shortened
from outputs.figures.planning import planning_charts
from outputs.figures.style import save_drawings
from outputs.figures.zones import zone_figures
from outputs.report import resource
from outputs.report.accuracy import accuracy_chapter
from outputs.report.models import models_chapter
from outputs.report.pdf import write_pdf
from outputs.report.potential import potential_chapter
from outputs.report.sites import sites_chapter
from outputs.report.sources import sources_chapter
from outputs.report.story import Report, Story
from outputs.report.summary import summary_page
from outputs.report.zones import zones_chapter
from outputs.results.folder import Results
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, phrase

_BENCH_TABLES = ("ranking", "ranking_detail", "sky_classes", "bench_samples", "bench_days")


@dataclass(frozen=True)
class _ReadOnce(Results):
    """Figures and chapters ask for the same tables some fifty times."""

    tables: dict[str, pd.DataFrame] = field(default_factory=dict)

    def table(self, name: str) -> pd.DataFrame:
        if name not in self.tables:
            self.tables[name] = super().table(name)
        return self.tables[name].copy()


def write_report(results: Results, lang: Lang, folder: Path, products: Collection[str] = ("report",)) -> None:
    """Write each figure as PNG and SVG in figures/; then report.pdf for `report`, and report.docx for `docx`."""
    results, figures = _ReadOnce(results.folder, results.summary), folder / "figures"
    report = compose(results, lang, _draw(results, lang, figures))
    if "report" in products:
        write_pdf(report, figures, folder / "report.pdf")
    if "docx" in products:
        from outputs.report.word import write_word  # python-docx is slow to load

        write_word(report, figures, folder / "report.docx")


def compose(results: Results, lang: Lang, captions: dict[str, Phrase]) -> Report:
    """The report's words and tables, round the figures that have `captions`. What a minister needs comes first."""
    story = Story(lang, captions)
    summary = summary_page(story, results)
    story.add("contents", text=story.say(phrase("Contents")))
    for chapter in (
        sites_chapter,
        resource.resource_chapter,
        resource.seasons_chapter,
        accuracy_chapter,
        potential_chapter,
        zones_chapter,
        models_chapter,
        sources_chapter,
    ):
        chapter(story, results)
    footer = f"{shortened(summary['title'], 80)}  ·  Sunzone {results.summary['versions']['sunzone']}"
    return Report(lang, datetime.fromisoformat(results.summary["created"]), footer, summary, story.blocks)


def _draw(results: Results, lang: Lang, folder: Path) -> dict[str, Phrase]:
    geography = Geography(results)
    bench = {name: table for name in _BENCH_TABLES if len(table := results.table(name))}
    captions = save_drawings(bench_figures(bench, lang), folder) if "ranking_detail" in bench else {}
    for drawings in (
        layer_maps(geography, lang),
        zone_figures(geography, lang),
        charts(results, lang),
        planning_charts(results, lang),
        accuracy_charts(geography, lang),
    ):
        captions |= save_drawings(drawings, folder)
    return captions
