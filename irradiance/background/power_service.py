"""NASA POWER's regional climatology, fetched box by box into a cache. Nothing else in Sunzone uses the network."""

import hashlib
import math
import os
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from irradiance.background.formats.power import parse
from irradiance.background.nodes import Area
from sunzone_base.messages import InputError, Phrase, phrase

RADIATION = "ALLSKY_SFC_SW_DWN"
_ADDRESS = "https://power.larc.nasa.gov"
_REGIONAL_CLIMATOLOGY = "/api/temporal/climatology/regional"
_BOX_DEG = 10  # the service takes a box of 2° to 10° a side, and one parameter at a time
_MARGIN_DEG = 1.0  # so that there is a cell on every side of the land
_TIMEOUTS_S = (15, 120)  # to connect, and of silence
_PAUSES_S = (2, 10, 30, 60)  # before each further try
_LONGEST_PAUSE_S = 120
_BUSY = {408, 429, 500, 502, 503, 504}


class _Request(NamedTuple):
    parameter: str
    west: int
    south: int

    @property
    def query(self) -> dict[str, str]:
        box = {"longitude-min": self.west, "longitude-max": self.west + _BOX_DEG}
        box |= {"latitude-min": self.south, "latitude-max": self.south + _BOX_DEG}
        return {"parameters": self.parameter, "community": "RE", "format": "JSON"} | {k: str(v) for k, v in box.items()}

    @property
    def path(self) -> Path:
        return cache_folder() / f"POWER_{self.parameter}_{self.south:+03}_{self.west:+04}.json"


class _PassingFailure(Exception):
    """A failure that another try may not meet."""

    def __init__(self, cause: Phrase, pause_s: float = 0) -> None:
        self.cause, self.pause_s = cause, pause_s


def address() -> str:
    return os.environ.get("SUNZONE_POWER_URL", _ADDRESS).rstrip("/")


def cache_folder() -> Path:
    """Answers from another address are kept apart, so that a mirror's are never taken for NASA's."""
    system = os.environ.get("LOCALAPPDATA") or os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache"
    suffix = "" if address() == _ADDRESS else "-" + hashlib.sha256(address().encode()).hexdigest()[:8]
    return Path(os.environ.get("SUNZONE_CACHE") or Path(system, "sunzone")) / f"power{suffix}"


def fetch(area: Area, parameters: Sequence[str], progress: Callable[[str, int, int], None]) -> list[Path]:
    """The files of these parameters over the land. Only those that the cache lacks are asked for, one at a time."""
    requests = [_Request(parameter, *box) for parameter in parameters for box in _boxes(area)]
    wanted = [request for request in requests if not _is_cached(request)]
    for done, request in enumerate(wanted):
        progress(str(phrase("Fetching from NASA POWER")), done, len(wanted))
        _keep(request.path, _answer(request))
    return [request.path for request in requests]


def _boxes(area: Area) -> list[tuple[int, int]]:
    """The south-west corners of the boxes near land. Boxes are fixed to the globe, so studies share them."""
    rows, columns = np.nonzero(area.land)
    points = np.column_stack([area.nodes.finer.longitude_deg[0, columns], area.nodes.finer.latitude_deg[rows, 0]])
    degrees = np.unique(np.floor(points), axis=0) + 0.5
    return sorted(
        {
            (_corner((longitude + east + 180) % 360 - 180), _corner(min(max(latitude + north, -90), 89)))
            for longitude, latitude in degrees.tolist()
            for east in (-_MARGIN_DEG, _MARGIN_DEG)
            for north in (-_MARGIN_DEG, _MARGIN_DEG)
        }
    )


def _corner(degrees: float) -> int:
    return math.floor(degrees / _BOX_DEG) * _BOX_DEG


def _is_cached(request: _Request) -> bool:
    return request.path.is_file() and _has_values(request.path.read_bytes(), request)


def _has_values(content: bytes, request: _Request) -> bool:
    try:
        table, _ = parse(content.decode())
    except (LookupError, ValueError, TypeError, AttributeError):
        return False
    return table.loc[table["parameter"] == request.parameter, "month"].nunique() == 12


def _answer(request: _Request) -> bytes:
    for pause_s in (*_PAUSES_S, None):
        try:
            return _ask(request)
        except _PassingFailure as failure:
            cause = failure.cause
            if pause_s is None or failure.pause_s > _LONGEST_PAUSE_S:
                break
            time.sleep(max(pause_s, failure.pause_s))
    raise _failed(cause)


def _ask(request: _Request) -> bytes:
    import requests

    try:
        answer = requests.get(address() + _REGIONAL_CLIMATOLOGY, params=request.query, timeout=_TIMEOUTS_S)
    except requests.Timeout:
        raise _PassingFailure(phrase("it did not answer in time")) from None
    except requests.exceptions.SSLError:
        raise _failed(phrase("its certificate is not trusted; behind a proxy, set REQUESTS_CA_BUNDLE")) from None
    except requests.RequestException:
        raise _PassingFailure(phrase("it cannot be reached")) from None
    if answer.status_code in _BUSY:
        wait = answer.headers.get("Retry-After", "")
        busy = phrase("it is busy or down, with HTTP status {status}", status=answer.status_code)
        raise _PassingFailure(busy, float(wait) if wait.isdecimal() else 0)
    if not answer.ok:
        reason = " ".join(answer.text.split())[:300]
        raise _failed(
            phrase("it refused, with HTTP status {status}: {reason}", status=answer.status_code, reason=reason)
        )
    if not _has_values(answer.content, request):
        raise _PassingFailure(phrase("its answer holds no climatology, as when a network wants you to sign in"))
    return answer.content


def _failed(cause: Phrase) -> InputError:
    return InputError(
        "NASA POWER's climatology was not fetched from {address}: {cause}. Run again later: what has come is kept in "
        "{cache}. Or give a downloaded file with --background PATH, or leave out --background power.",
        address=address(),
        cause=cause,
        cache=cache_folder(),
    )


def _keep(path: Path, content: bytes) -> None:
    """Under its own name only once it is whole."""
    partial = path.with_suffix(f".{os.getpid()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(content)
        partial.replace(path)
    except OSError as error:
        raise InputError(
            "The cache {folder} cannot be written to: {error}. Set SUNZONE_CACHE to another folder.",
            folder=path.parent,
            error=error,
        ) from None
