"""The few lines that end a run."""

from collections.abc import Iterator
from typing import Any

from outputs.results.folder import Results
from outputs.results.headline import headline
from outputs.terminal.bench import bench_lines
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, either, format_number, listed, phrase, verbatim

_TO_OPEN = ("map.html", "report.pdf", "report.docx", "atlas.qgz")
_OTHER_FILES = ("atlas.gpkg", "rasters", "tables", "figures")
_MODELS_SHOWN = 5


def recap_lines(results: Results) -> Iterator[str]:
    """The answer, the zones, and what to open."""
    summary = results.summary
    lang = summary["settings"]["lang"]
    yield from (line.text(lang) for line in headline(summary, results.table("sites")))
    for zone in summary["zones"]:
        yield _zone_line(zone).text(lang)
        if "model" in zone:
            yield f"  {_model_words(zone).text(lang)} {verbatim(zone['reason']).text(lang)}"
        if summary["command"] == "rank":
            yield from _ranking_lines(results, zone["zone"], lang)
    if summary["command"] == "rank":
        yield from bench_lines(results, lang)
    to_open, others = (
        [name for name in names if (results.folder / name).exists()] for names in (_TO_OPEN, _OTHER_FILES)
    )
    yield phrase("Results in {folder}: {files}", folder=results.folder, files=", ".join(to_open + others)).text(lang)
    if to_open:
        yield phrase("Open {files}.", files=either(str(results.folder / name) for name in to_open)).text(lang)


def _zone_line(zone: dict[str, Any]) -> Phrase:
    return phrase("Zone {zone}: {names}", zone=zone["zone"], names=listed(zone["stations"], 8))


def _model_words(zone: dict[str, Any]) -> Phrase:
    mark = phrase(" (unconfirmed)") if zone["status"] == "unconfirmed" else ""
    return phrase("Model: {model}{mark}.", model=zone["model"], mark=mark)


def _ranking_lines(results: Results, zone: int, lang: Lang) -> Iterator[str]:
    statistic, ranking = results.summary["settings"]["ranking"]["statistic"], results.table("ranking")
    scored = ranking[(ranking["zone"] == zone) & (ranking["n"] > 0) & (ranking["rank"] <= _MODELS_SHOWN)]
    for row in scored.to_dict("records"):
        value = format_number(row[statistic], ".3g", lang)
        yield f"    {row['kind']:<9} {row['rank']} {row['model']:<32} {statistic} {value:<6} n {row['n']}"
