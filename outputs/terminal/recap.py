"""The few lines that end a run."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from sunzone.cli.bench import bench_lines
from sunzone.cli.console import out, warn
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, listed, phrase, verbatim

if TYPE_CHECKING:
    from outputs.results.folder import Results

_FILES = ("map.html", "report.pdf", "report.docx", "atlas.qgz", "atlas.gpkg", "rasters", "tables", "figures")
_MODELS_SHOWN = 5


def print_recap(results: "Results") -> None:
    summary = results.summary
    lang = summary["settings"]["lang"]
    warn([verbatim(each) for each in summary["warnings"]], lang)
    for line in _lines(results, lang):
        out.print(line)


def _lines(results: "Results", lang: Lang) -> Iterator[str]:
    summary = results.summary
    for zone in summary["zones"]:
        yield _zone_line(zone).text(lang)
        if "model" in zone:
            yield f"  {_model_words(zone).text(lang)} {verbatim(zone['reason']).text(lang)}"
        if summary["command"] == "rank":
            yield from _ranking_lines(results, zone["zone"], lang)
    if summary["command"] == "rank":
        yield from bench_lines(results, lang)
    if "headline" in summary:
        yield from _headline_lines(summary, lang)
    files = ", ".join(name for name in _FILES if (results.folder / name).exists())
    where = phrase("Results in {folder}: {files}", folder=results.folder, files=files)
    yield where.text(lang)


def _zone_line(zone: dict[str, Any]) -> Phrase:
    return phrase("Zone {zone}: {names}", zone=zone["zone"], names=listed(zone["stations"], 8))


def _model_words(zone: dict[str, Any]) -> Phrase:
    mark = phrase(" (unconfirmed)") if zone["status"] == "unconfirmed" else ""
    return phrase("Model: {model}{mark}.", model=zone["model"], mark=mark)


def _ranking_lines(results: "Results", zone: int, lang: Lang) -> Iterator[str]:
    statistic, ranking = results.summary["settings"]["ranking"]["statistic"], results.table("ranking")
    scored = ranking[(ranking["zone"] == zone) & (ranking["n"] > 0) & (ranking["rank"] <= _MODELS_SHOWN)]
    for row in scored.to_dict("records"):
        value = format_number(row[statistic], ".3g", lang)
        yield f"    {row['kind']:<9} {row['rank']} {row['model']:<32} {statistic} {value:<6} n {row['n']}"


def _headline_lines(summary: dict[str, Any], lang: Lang) -> Iterator[str]:
    from outputs.text.vocabulary import RADIATION_SOURCES

    sources = summary["radiation_sources"]
    yield phrase(
        "{name}: mean GHI {ghi_kwh_m2_day:.2f} kWh/m²/day ± {ghi_uncertainty_pct:.1f} %; radiation mostly {source}.",
        name=verbatim(summary["country"]).text(lang),
        source=RADIATION_SOURCES[max(sources, key=lambda source: sources[source] * (source != "none"))],
        **summary["headline"],
    ).text(lang)
    if "pvout_kwh_kwp_day" in summary["headline"]:
        yield phrase("Mean PV output {pvout_kwh_kwp_day:.2f} kWh/kWp/day.", **summary["headline"]).text(lang)
    for statement in filter(None, (summary["validation"][key] for key in ("statement", "zoning_gain"))):
        yield verbatim(statement).text(lang)
