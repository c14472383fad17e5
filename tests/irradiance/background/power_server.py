"""A stand-in for NASA POWER on loopback, which keeps to the service's documented limits and layout."""

import json
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import numpy as np

from tests.irradiance.background.grids import SEASONS, yearly

MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
FIELDS = {
    "ALLSKY_SFC_SW_DWN": ("kW-hr/m^2/day", lambda east, north: SEASONS * yearly(east, north)),
    "T2M": ("C", lambda east, north: 18 + 0.4 * north + 4 * SEASONS),
    "T2M_RANGE": ("C", lambda east, north: 6 + 0.4 * north * SEASONS),
    "RH2M": ("%", lambda east, north: (95 - 3 * north + 0.5 * east) / SEASONS**0.5),
}


def climatology(parameter, west, south, east, north, fields=FIELDS):
    """Radiation comes on cells of 1°, and weather on points 0.625° by 0.5° apart."""
    units, field = fields[parameter]
    is_solar = parameter.startswith("ALLSKY")
    longitudes = np.arange(-179.5, 180) if is_solar else np.arange(-180, 180, 0.625)
    latitudes = np.arange(-89.5, 90) if is_solar else np.arange(-90, 90, 0.5)
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [x, y, 250.0]},
            "properties": {"parameter": {parameter: dict(zip([*MONTHS, "ANN"], [*field(x, y), 99], strict=True))}},
        }
        for y in latitudes[(south <= latitudes) & (latitudes <= north)]
        for x in longitudes[(west <= longitudes) & (longitudes <= east)]
    ]
    header = {"title": "NASA/POWER Source Native Resolution Climatology", "fill_value": -999.0}
    return {
        "type": "FeatureCollection",
        "features": features,
        "header": header,
        "parameters": {parameter: {"units": units}},
    }


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        path, query = urlsplit(self.path).path, dict(parse_qsl(urlsplit(self.path).query))
        self.server.asked.append(query)
        west, south, east, north = (
            float(query[name]) for name in ("longitude-min", "latitude-min", "longitude-max", "latitude-max")
        )
        is_allowed = path == "/api/temporal/climatology/regional" and query["parameters"] in self.server.fields
        is_allowed &= 2 <= east - west <= 10 and 2 <= north - south <= 10 and west >= -180 and east <= 180
        scripted = self.server.script.pop(0) if self.server.script else None
        if scripted == "silence":
            self.server.closing.wait(5)
            return
        if scripted is None and is_allowed and query["community"] == "RE":
            scripted = (
                200,
                {},
                json.dumps(climatology(query["parameters"], west, south, east, north, self.server.fields)),
            )
        status, headers, body = scripted or (422, {}, '{"messages": ["Please provide a correct request."]}')
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body.encode())

    def log_message(self, *arguments):
        pass


@contextmanager
def serving(monkeypatch, cache, fields=FIELDS):
    """The server, with `asked` for its requests, and a `script` of answers to give first: (status, headers, body)."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Handler) as server:
        server.asked, server.script, server.fields, server.closing = [], [], fields, threading.Event()
        monkeypatch.setenv("SUNZONE_POWER_URL", f"http://127.0.0.1:{server.server_port}")
        monkeypatch.setenv("SUNZONE_CACHE", str(cache))
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield server
        finally:
            server.closing.set()
            server.shutdown()
