"""report.pdf and its figures, from a results folder alone."""

import json
from datetime import datetime
from importlib.resources import files
from pathlib import Path

import typst

from outputs.figures import fonts
from outputs.figures.bench import bench_figures
from outputs.figures.charts import charts
from outputs.figures.geography import Geography
from outputs.figures.maps import layer_maps
from outputs.figures.panel import shortened
from outputs.figures.style import save_drawings
from outputs.figures.zones import zone_figures
from outputs.report import resource
from outputs.report.accuracy import accuracy_chapter
from outputs.report.models import models_chapter
from outputs.report.sources import sources_chapter
from outputs.report.story import Story
from outputs.report.summary import summary_page
from outputs.report.zones import zones_chapter
from outputs.results.folder import Results
from outputs.text.caveats import atlas_title
from sunzone_base.languages import Lang
from sunzone_base.messages import phrase

_BENCH_TABLES = ("ranking", "ranking_detail", "sky_classes", "bench_samples", "bench_days")


def write_report(results: Results, lang: Lang, folder: Path) -> None:
    """Write report.pdf, and each figure as PNG and SVG in figures/."""
    figures, geography = folder / "figures", Geography(results)
    tables = {name: table for name in _BENCH_TABLES if len(table := results.table(name))}
    of_bench = save_drawings(bench_figures(tables, lang), figures) if "ranking_detail" in tables else {}
    captions = dict(of_bench)
    for drawings in (layer_maps(geography, lang), zone_figures(geography, lang), charts(results, lang)):
        captions |= save_drawings(drawings, figures)

    story = Story(lang, captions)
    resource.resource_chapter(story, results)
    resource.seasons_chapter(story, results)
    resource.planning_chapter(story, results)
    zones_chapter(story, results)
    models_chapter(story, results, list(of_bench))
    accuracy_chapter(story, results)
    sources_chapter(story, results)
    (folder / "report.pdf").write_bytes(_typeset(story, results, figures))


def _typeset(story: Story, results: Results, figures: Path) -> bytes:
    content = {
        "lang": story.lang,
        "fonts": fonts.FAMILIES,
        "contents": story.say(phrase("Contents")),
        "running_title": shortened(atlas_title(results, story.lang), 80),
        "software": f"Sunzone {results.summary['versions']['sunzone']}",
        "summary": summary_page(story, results),
        "blocks": story.blocks,
    }
    return typst.compile(  # type: ignore[misc]  # its stub wants the source and the folders to be of one type
        files(__package__).joinpath("template.typ").read_bytes(),
        root=figures,
        font_paths=[*fonts.FOLDERS],
        sys_inputs={"report": json.dumps(content)},
        timestamp=int(datetime.fromisoformat(results.summary["created"]).timestamp()),
    )
