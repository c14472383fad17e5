"""The chapter on each zone's models and their ranking."""

from dataclasses import replace
from typing import Any

import pandas as pd

from irradiance.models.catalogue import models
from outputs.report.story import Column, Story, zone_cell
from outputs.results.folder import Results
from outputs.text.caveats import ZONES_DECIDE
from outputs.text.vocabulary import EVIDENCE, heading, model_name, model_phrase, term
from sunzone_base.languages import Lang
from sunzone_base.messages import Phrase, format_number, phrase, phrase_in

_MODELS_SHOWN = 5
_HOW_SCORED = phrase(
    "In the tables, NMAE is the mean absolute error and NRMSE the root-mean-square error, both in per cent of the "
    "measured mean. A model marked “tied” cannot be told from the best; one “too dim” has a clear sky below the "
    "stations’ real sky; one “unconfirmed” has equations for which no independent source was found."
)


def models_chapter(story: Story, results: Results) -> None:
    ranking, statistic = results.table("ranking"), results.summary["settings"]["ranking"]["statistic"]
    story.chapter(phrase("The models"))
    story.callout(ZONES_DECIDE)
    story.paragraph(_how_mapped(results))
    if (ranking["n"] > 0).any():
        story.paragraph(_HOW_SCORED)
    for zone in results.summary["zones"]:
        name = model_name(zone["model"], story.lang)
        story.section(phrase("Zone {n}: {model}", n=zone["zone"], model=name))
        rows = ranking[(ranking["zone"] == zone["zone"]) & (ranking["kind"] == "clear_sky")]
        ranked = (rows["n"] > 0).any()
        story.paragraph(zone["reason"], _beam(zone, results), leads=bool(ranked))
        if ranked:
            _ranking_table(story, rows.sort_values("rank"), statistic)
    if len(monthly := monthly_rows(results)):
        _monthly_models(story, results, monthly, statistic)
    if bench_figures := [name for name in story.captions if name.startswith("bench_")]:
        story.section(phrase("The models against the measurements"))
    for name in bench_figures:
        story.figure(name)


def _beam(zone: dict[str, Any], results: Results) -> Phrase | None:
    if "beam_model" not in zone or not {"dni", "dif", "gti", "pvout"} & set(results.layers):
        return None
    return phrase("Direct sunlight follows {model}.", model=model_phrase(zone["beam_model"]))


def monthly_rows(results: Results) -> pd.DataFrame:
    """The ranking's monthly models that were scored, or that have a part in the map."""
    ranking, sources = results.table("ranking"), set(results.table("normals")["radiation_source"])
    rows = ranking[ranking["kind"] == "monthly"]
    from_temperature = [model.name for model in models("monthly") if "temp_range_c" in model.inputs]
    needed = bool(sources & {"sunshine", "temperature"}) or _maps_monthly(results)
    stands_in = rows["model"].isin(from_temperature) & ("temperature" in sources)
    return rows[(rows["n"] > 0) | (rows["chosen"] & needed) | stands_in]


def _maps_monthly(results: Results) -> bool:
    return results.summary["settings"]["models"]["mapped"] == "monthly"


def _how_mapped(results: Results) -> Phrase:
    return phrase(
        "Each zone has a clear-sky model, which carries the effects of latitude, elevation and haze. At each station "
        "the radiation is divided by {model}; that ratio is interpolated{guided} and multiplied back over the grid.",
        guided=phrase(", with the background as its guide,") if results.summary.get("background") else "",
        model=phrase("that of the zone’s monthly model, as the study asked")
        if _maps_monthly(results)
        else phrase("the model’s"),
    )


def _ranking_table(story: Story, rows: pd.DataFrame, statistic: str) -> None:
    shown = rows[(rows["rank"] <= _MODELS_SHOWN) | rows["chosen"]]
    caption = phrase(
        "Zone {zone}: {shown} of {count} clear-sky models, {whose} on {evidence} ({n:,.0f} values).",
        zone=int(rows["zone"].iloc[0]),
        shown=len(shown),
        count=len(rows),
        whose=phrase("ranked nationally") if rows["borrowed"].iloc[0] else phrase("ranked"),
        evidence=term(EVIDENCE, rows["evidence"].iloc[0], story.lang),
        n=rows["n"].iloc[0],
    )
    rank = Column(heading("rank", story.lang), shown["rank"], ".0f")
    story.table(caption, [rank, *_score_columns(shown, statistic, story.lang)], bold=shown["chosen"])


def _score_columns(rows: pd.DataFrame, statistic: str, lang: Lang) -> list[Column]:
    names = [name for name in dict.fromkeys([statistic, "nmae", "nrmse", "nbias"]) if rows[name].notna().any()]
    return [
        Column(heading("model", lang), [model_name(model, lang) for model in rows["model"]], grow=1),
        *(Column(heading(name, lang), rows[name], ".1f" if "%" in heading(name, lang) else ".3f") for name in names),
        Column(phrase("Remarks"), [_remarks(row, lang) for _, row in rows.iterrows()], grow=0.8),
    ]


def _remarks(row: pd.Series, lang: Lang) -> str:
    remarks = {
        phrase("chosen"): row["chosen"],
        phrase_in("short", "tied"): pd.notna(row["tied"]) and row["tied"] and not row["chosen"],
        phrase("too dim"): pd.notna(row["plausible"]) and not row["plausible"],
        phrase("unconfirmed"): row["status"] == "unconfirmed",
        phrase("user’s model"): row["status"] == "user",
    }
    return ", ".join(words.text(lang) for words, applies in remarks.items() if applies)


def _monthly_models(story: Story, results: Results, rows: pd.DataFrame, statistic: str) -> None:
    story.section(phrase("The monthly models"))
    purpose = phrase("These estimate a month’s radiation from a station’s weather, wherever it was not measured.")
    story.paragraph(purpose, leads=True)
    model, *scores, remarks = _score_columns(rows, statistic, story.lang)
    coefficients = Column("Coefficients", [_coefficients(row, story.lang) for _, row in rows.iterrows()])
    caption = phrase("The monthly models of each zone, with their errors at held-out stations.")
    if not scores:
        caption = phrase("The monthly models used. No measured radiation could rank them.")
    columns = [Column("Zone", map(zone_cell, rows["zone"])), replace(model, grow=0), coefficients, *scores[:1], remarks]
    story.table(caption, columns, bold=rows["chosen"] & bool(scores))


def _coefficients(row: pd.Series, lang: Lang) -> str:
    if pd.isna(row["coefficients"]):
        return ""
    numbers = [format_number(float(text), "g", lang).replace("-", "−") for text in str(row["coefficients"]).split()]
    origin = phrase("fitted") if row["fitted"] else phrase("not fitted")
    return f"{phrase(', ').text(lang).join(numbers)} ({origin.text(lang)})"
