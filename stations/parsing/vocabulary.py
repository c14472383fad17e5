"""What a heading or a title means, in English and French, and in the usual words of some other languages.

A heading names a variable only if every word in it is known, so that "soil temperature" or "GHI flag" never does.
A title may hold any other words, but none that turns it into another quantity.
"""

import re
from dataclasses import dataclass
from functools import lru_cache

from stations.parsing.months import MONTH_WORDS
from stations.parsing.providers import without_provider
from stations.parsing.text import fold
from stations.parsing.units import Kind, Unit, find_unit

_RADIATION: tuple[Kind, ...] = ("energy", "power")
UNIT_KINDS: dict[str, tuple[Kind, ...]] = {
    **dict.fromkeys(("ghi", "dni", "dhi"), _RADIATION),
    **dict.fromkeys(("tmax", "tmin", "temp_air", "dew_point"), ("temperature",)),
    **dict.fromkeys(("rh", "rh_max", "rh_min", "cloud"), ("share",)),
    "sunshine": ("duration", "share"),
    "vapour_pressure": ("pressure",),
    "elevation": ("length",),
}


def _words(**groups: str) -> dict[str, tuple[str, ...]]:
    return {word: tuple(senses.split("__")) for senses, words in groups.items() for word in words.split()}


_SENSES = _words(
    ghi="ghi radiation radiations rayonnement rayonnements irradiation irradiance eclairement radiacao radiacion rad "
    "srad solrad rs rg glot glo slr slrw slrkw slrmj slrkj slrfd shortwave swd swdown gh "
    "global globale globaux exposure globalstrahlung radiasi irradiancia irradiacion irradiacao",
    dni="dni bni",
    dhi="dhi dif diff diffuse diffus difusa",
    beam="direct directe beam",
    sunshine="sunshine sun sunh sunhours tsun ensoleillement ensol insolation insol inso ins inst insolacao "
    "insolacion ssd soleil heliofania sonnenscheindauer sonnenschein penyinaran",
    temp_air="t temp temperature temperatures temperatura tair ta airtc airt drybulb tm tmoy tmean tavg tmed tave tas "
    "tamb temperaturas temperatur lufttemperatur suhu",
    temp_air__max="tmax tx tmaxi tmx tasmax maxt",
    temp_air__min="tmin tn tmini tasmin mint",
    rh="rh hr humidity humidite humidites hum humid hygrometrie humedad umidade relhum rhum u um umm umoy hmoy rhmean "
    "humidade feuchte luftfeuchte luftfeuchtigkeit kelembapan kelembaban",
    rh__max="rhmax hrmax umax ux hmax",
    rh__min="rhmin hrmin umin un hmin",
    vapour_pressure="vapour vapor vapeur vp ea tvap tsvm",
    dew_point="dew dewpoint rosee td tdew dewp orvalho rocio",
    cloud="cloud cloudiness nebulosite nebulosidade nubosidad",
    max="max maxi maximum maximums maxima maximal maximale maximales high maximo maximas maksimum",
    min="min mini minimum minimums minima minimal minimale minimales low minimo minimas",
    mean="mean means average avg ave moy moyen moyens moyenne moyennes media medio medias mittel rata",
    derived="estimated estimate estime estimee estimes calcule calculee calculated computed modelled modeled modelise "
    "derived angstrom hargreaves simulated simule",
    # Also the names of places and people, and so no providers in a title that is about something else.
    satellite="ceres sarah",
    measured="measured mesure mesuree observed observee",
    ghi__measured="pyranometer pyranometre",
    filler="a air au aux bright bulb cumul cumulee d daily day de deg degres degrees des dry du duration duree en "
    "horizontal horizontale hourly horaire in incident incoming j jour journalier journaliere journalieres "
    "journaliers l la le les mensuel mensuelle mensuelles mensuels mois month monthly normal "
    "normale normales normals of par per point pression pressure quotidien quotidienne "
    "quotidiennes rel relative relatives relativa seche smp solaire solar somme sous abri sum tension the tot "
    "total totale annual annuel annuelle annuelles annuels yearly year an annee value valeur valeurs values eau water "
    "ar bulbo seco do horaria actual effective plan plane sur on ambient ambiante at unit unite units unites ° "
    "aire ambiente aut compensada cover da del diaria diarias diario em las horario lama mensal mensual ponto "
    "presion pressao punto udara",
    other="pluie pluies pluviometrie pluviometrique precipitation precipitations precip prcp rain rainfall rr vent "
    "vents wind evaporation evapotranspiration etp eto neige snow orages mm hauteur "
    "hauteurs visibilite visibility precipitacao precipitacion chuva lluvia vento viento evaporacao evaporacion "
    "niederschlag hujan angin",
    veto="sol soil ground grass gazon mer sea absolu absolue absolues absolus absolute record records extreme extremes "
    "highest lowest net nette clear clair clearsky tilted incline inclinee inclined poa gti extraterrestrial "
    "extraterrestre toa reflected reflechi longwave infrarouge uv ecart ecarts anomalie anomalies anomaly deviation "
    "std amplitude range nombre number wet mouille humide specific specifique saturation saturante deficit possible "
    "abs theorique astronomique flag qc uncertainty absoluta absolutas solo suelo relva umido humedo numero apparent "
    "ressentie module panel cpu",
)
# Too short or too common to name a quantity in the midst of unknown words.
_WEAK = _words(weak="t u un um ta td ea rs rg gh tm sun soleil global globale inst dif diff direct high low tas")
_FAMILIES = ("dni", "dhi", "dew_point", "vapour_pressure", "ghi", "sunshine", "rh", "temp_air", "cloud")
_PART_OF = {"ghi": {"dni", "dhi"}, "temp_air": {"dew_point"}}
_YEARS = re.compile(
    r"(?:\b(?:for|pour|sur|over|from|de|the|les?|la|years|annees|period[eo]?)\W+)*"
    r"(?<!\d)(?:18|19|20)\d\d(?:[\W_]+| (?:to|a|au|bis) )(?:19|20)\d\d(?!\d)"
)


@dataclass(frozen=True)
class Meaning:
    """`family` is a variable before its maximum or minimum is told; `is_foreign` marks some other quantity."""

    family: str | None
    statistic: str | None
    unit: Unit | None
    origin: str | None
    names_provider: bool
    is_foreign: bool
    unknown: tuple[str, ...]


def variable_of(family: str, statistic: str | None) -> str | None:
    if statistic in (None, "mean"):
        return family
    return {"temp_air": f"t{statistic}", "rh": f"rh_{statistic}"}.get(family) if statistic != "both" else None


def _split(word: str) -> list[str]:
    """tempmax as temp and max."""
    if word not in _SENSES:
        for cut in range(3, len(word) - 2):
            if word[:cut] in _SENSES and (word[cut:] in _SENSES or word[cut:] in MONTH_WORDS):
                return [word[:cut], word[cut:]]
    return [word]


def words_of(text: str) -> list[str]:
    text = re.sub(r"(?<=[a-z])2m\b", " ", _YEARS.sub(" ", fold(text)))
    return [part for word in re.findall(r"[^\W\d_]+|\d+|%", text) for part in _split(word)]


def _families(words: list[str]) -> list[str]:
    senses = {sense for word in words for sense in _SENSES.get(word, ())}
    if "beam" in senses and {"normal", "normale"} & set(words):
        senses.add("dni")
    if "ghi" in senses and "soleil" in words:
        senses.discard("sunshine")
    return [family for family in _FAMILIES if family in senses and not _PART_OF.get(family, set()) & senses]


def _plainer(text: str) -> str:
    """Set phrases and symbols as plain words."""
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z][a-z]{2})", " ", text)
    text = re.sub(r"(?i)(%|per ?cent\w*) (?:of )?possible", r"\1", text)
    text = re.sub(r"(?i)(?:nombre|nb\.?|number|no\.?)( \w+)? (?:d\W ?|of )(heures|hours)", r"\1 \2", text)
    text = re.sub(r"(?i)horas de sol\b|brill?h?o solar", "sunshine h", text)
    text = re.sub(r"(?i)^mean daily (?=m(?:ax|in)imum\W+[CF]\b)", "temperature ", text)
    text = re.sub(r"^(?:n/N|S/S[0o])$", "sunshine fraction", text)
    return re.sub(r"^[GH][gh]?(?= ?[(\[].*[WJ])", "GHI", text)


@lru_cache(maxsize=4096)
def meaning_of(text: str) -> Meaning:
    provider, text = without_provider(text[:400])
    text = _plainer(text)
    radiation_unit, rest = find_unit(text, _RADIATION)
    has_radiation_unit = radiation_unit is not None and radiation_unit.kind != "bare"
    words = words_of(rest)
    if any(word not in _SENSES and len(word) > 3 for word in words_of(find_unit(text)[1])):
        words = [word for word in words if word not in _WEAK]
    families = _families(words)
    if "sunshine" in families and len(families) > 1 and "hr" in words:
        families, text = ["sunshine"], re.sub(r"(?i)hr", "h", text)
    if has_radiation_unit and (families == ["sunshine"] or (not families and "solar" in words)):
        families = ["ghi"]
    if not families and {"high", "low"} & set(words) and find_unit(text, ("temperature",))[0]:
        families = ["temp_air"]
    family = families[0] if len(families) == 1 else None
    unit, rest = find_unit(text, UNIT_KINDS[family] if family else None)
    words = words_of(rest)
    senses = {sense for word in words for sense in _SENSES.get(word, ())}
    extremes = sorted(senses & {"max", "min"})
    is_horizontal_beam = "beam" in senses and family == "ghi"
    if "vapour_pressure" not in families and {"pression", "pressure", "pressao", "presion"} & set(words):
        senses.add("other")
    return Meaning(
        family=family,
        statistic="both" if len(extremes) > 1 else next(iter(extremes), "mean" if "mean" in senses else None),
        unit=unit,
        origin=provider or next((origin for origin in ("satellite", "derived", "measured") if origin in senses), None),
        names_provider=provider is not None,
        is_foreign=is_horizontal_beam or ("other" in senses and len(families) < 2) or bool(family and "veto" in senses),
        unknown=tuple(word for word in words if _SENSES.get(word, ("veto",))[0] in ("veto", "other")),
    )


_STATION = r"(?:stations?|stn|sites?|postes?|estacao|estacion|stasiun)"
_CODE = r"(?:id|code|codigo|abbr|indicatif|indicativo|identifiant|identifier)"
_DEGREES = r"(?: (?:dd?|deg\w*|dec\w*|dms|wgs|84|[nsewoxy]|nord|north|sud|south|est|east|ouest|west|positive))*"
_CLOCK = r"(?: (?:utc|gmt|tu|ut|z|tsv|tst|lst|local\w*|legale|solar|solaire|vraie?|true|iso|\d+))*"
_KEYS = {
    "station": rf"{_STATION}(?: (?:meteo\w*|synoptiques?))?|weather station",
    "name": rf"(?:{_STATION} ?)?(?:names?|noms?|nombre|nome|nama)(?: ?(?:{_STATION}|usuel|stat\w*))?|station nam?"
    r"|villes?|localites?|city|town|location|locality|lieu|place",
    "code": rf"(?:(?:{_STATION}|wmo|omm) ?)?{_CODE}(?: ?(?:{_STATION}|omm|wmo))?|(?:{_STATION}|wmo) (?:no|number|num)"
    rf"|(?:n|no|num|numero) (?:{_STATION}|omm)|wmo|omm",
    "latitude": rf"(?:{_STATION} |y |point )?(?:lat|lati|latitudes?|latitud|latd|lintang"
    rf"|(?:geo|geogr )?breite){_DEGREES}",
    "longitude": rf"(?:{_STATION} |x |point )?(?:lon|long|lng|longi|longitudes?|longitud|long?d|bujur"
    rf"|(?:geo|geogr )?lae?nge){_DEGREES}",
    "x": r"(?:(?:coord\w*|utm|point) ?)?(?:x|easting)(?: ?(?:coord\w*|utm|m))*",
    "y": r"(?:(?:coord\w*|utm|point) ?)?(?:y|northing)(?: ?(?:coord\w*|utm|m))*",
    "elevation": rf"(?:{_STATION} )?(?:elev|elevation|alt|alti|altitudes?|altitud|height|z|elevasi|(?:stations)?hoe?he)"
    rf"(?: (?:{_STATION}|m|met\w+|masl|a ?s ?l|amsl|ft|feet))*",
    "date": r"(?:(?:obs\w*|reference|local|utc) )?(?:dates?|datum|data|fecha|tanggal|date ?(?:et |and )?(?:time|heure)"
    r"|time ?stamp|tmstamp|horodat\w+|time|temps|period|periode|(?:aaaa|yyyy) ?mm(?: ?(?:jj|dd)(?:hh)?)?|annee mois"
    rf"|year month|mois annee|month year|ano mes|mes ano|data hora|fecha hora)"
    rf"(?: (?:obs\w*|mesure|jj|dd|mm|aaaa|yyyy|hh|ss))*{_CLOCK}",
    "year": r"years?|yr|yyyy|annees?|ans?|aaaa|ano|anio|jahr|tahun",
    "month": r"(?:(?:num|numero|n|no) )?(?:months?|mois|mo|mon|mth|mm|mes|monat|bulan)(?: (?:name|number|no|num))?",
    "day": r"days?|jours?|dy|dd|jj|dia|day month",
    "day_of_year": r"doy|day year|yday|julian day|jour julien|jour annee|jday",
    "hour": rf"(?:hours?|heures?|hora|hh|hh ?mm){_CLOCK}",
    "minute": r"minutes?|mn",
    "dekad": r"(?:num )?decades?|dekads?|pentades?|semaine|week",
    "variable": r"variables?|param\w*|elements?|elem|grandeurs?|indicateurs?|indicators?|mesures?",
    "value": r"values?|valeurs?|valor|val",
    "unit": r"units?|unites?",
    "origin": r"(?:radiation |data )?(?:source|origin|provider)|dataset",
}
_KEY_PATTERNS = {key: re.compile(pattern) for key, pattern in _KEYS.items()}


@lru_cache(maxsize=4096)
def key_of(heading: str) -> str | None:
    """The part that a column plays when it says which station or time a row is about."""
    heading = fold(heading[:100])
    for text in (heading, re.sub(r"\(.*\)|\[.*\]", " ", heading)):
        words = re.findall(r"[^\W\d_]+|\d+", text)
        plain = " ".join(
            word for word in words if word not in ("de", "du", "des", "da", "la", "l", "d", "of", "the", "en")
        )
        if key := next((key for key, pattern in _KEY_PATTERNS.items() if pattern.fullmatch(plain)), None):
            return key
    return None


def squeezed(heading: str) -> str:
    """Without case, accents or punctuation."""
    return re.sub(r"[\W_]", "", fold(heading))


def heading_forms(heading: str) -> tuple[str, str]:
    """A heading squeezed, with and without a unit in brackets."""
    return squeezed(heading), squeezed(re.sub(r"[(\[][^(\[]*$", "", heading))


def same_heading(heading: str, wanted: str) -> bool:
    return bool(squeezed(wanted)) and squeezed(wanted) in heading_forms(heading)
