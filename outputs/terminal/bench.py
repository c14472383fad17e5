"""What `sunzone rank` prints of the bench: the best model for each component, season and state of sky."""

from collections.abc import Iterator
from typing import Any

from outputs.results.folder import Results
from outputs.text.vocabulary import SKIES
from sunzone_base.languages import Lang
from sunzone_base.messages import format_number, phrase

_COMPONENTS = {
    "ghi": phrase("GHI"),
    "ghi_shape": phrase("GHI, shape alone"),
    "dni": phrase("DNI"),
    "dhi": phrase("diffuse"),
}
_CALIBRATED = phrase("GHI, calibrated and held out")
_ON_CLEAR = phrase("Least error on clear samples")
_BY_SKY = phrase("Least error by season and state of sky (share of the season's days), on all daylight")
_WITHOUT_SUSPECTS = phrase(", without doubtful sensors")

Row = dict[Any, Any]


def _block(title: str, winners: list[tuple[str, Row]], statistic: str, lang: Lang) -> Iterator[str]:
    if not winners:
        return
    yield title + phrase(":").text(lang)
    label_width = max(len(label) for label, _ in winners)
    model_width = max(len(row["model"]) for _, row in winners)
    for label, row in winners:
        notes = [phrase("{days} {days:day|days}", days=row["days"])]
        notes += [phrase("tied")] if row["tied"] else []
        notes += [phrase("unconfirmed")] if row["status"] == "unconfirmed" else []
        figure = f"{statistic} {format_number(row[statistic], '<6.3g', lang)}"
        remarks = ", ".join(note.text(lang) for note in notes)
        yield f"  {label:{label_width}}  {row['model']:{model_width}}  {figure} {remarks}"


def bench_lines(results: Results, lang: Lang) -> Iterator[str]:
    """The national winners of ranking_detail.csv. Nothing, if the study has no measured series."""
    detail, statistic = results.table("ranking_detail"), results.summary["settings"]["ranking"]["statistic"]
    if detail.empty:
        return
    first = detail[detail["rank"] == 1]
    national = first[first["scope"] == "country"]
    trusted = national[national["group"] == "trusted"]
    by_component = [
        ((_CALIBRATED if row["calibrated"] else _COMPONENTS[row["component"]]).text(lang), row)
        for row in (national if trusted.empty else trusted).to_dict("records")
    ]
    title = _ON_CLEAR.text(lang) + ("" if trusted.empty else _WITHOUT_SUSPECTS.text(lang))
    yield from _block(title, by_component, statistic, lang)

    classes = results.table("sky_classes").to_dict("records")
    shares = {f"{row['group']}, {row['sky']}": row["share_pct"] for row in classes if row["scope"] == "season"}
    winners = first[first["scope"] == "season_sky"].to_dict("records")
    by_sky = [
        (f"{row['group'].removesuffix(row['sky'])}{SKIES[row['sky']].text(lang)} ({shares[row['group']]:.0f} %)", row)
        for row in sorted(winners, key=lambda row: (row["season"], -list(SKIES).index(row["sky"])))
    ]
    yield from _block(_BY_SKY.text(lang), by_sky, statistic, lang)
