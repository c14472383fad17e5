"""The names of the months."""

from sunzone_base.messages import phrase, phrase_in

# fmt: off
MONTHS = [
    phrase("January"), phrase("February"), phrase("March"), phrase("April"), phrase("May"), phrase("June"),
    phrase("July"), phrase("August"), phrase("September"), phrase("October"), phrase("November"), phrase("December"),
]
# fmt: on
_SHORT = phrase_in("twelve short months, between spaces", "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec")
SHORT_MONTHS = [_SHORT.changed(lambda names, at=at: names.split()[at]) for at in range(12)]  # type: ignore[misc]
