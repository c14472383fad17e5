import numpy as np
import pandas as pd
import pytest

from gis.planning.voltage import voltage_field, voltages_kv

NAN = np.nan


@pytest.mark.parametrize(
    ("name", "written", "kv"),
    [
        ("Voltage_KV", [161, 63.0, 0, -9999, None], [161, 63, NAN, NAN, NAN]),
        ("voltage", ["225000;90000", "400", "medium", None], [225, 0.4, NAN, NAN]),
        ("voltage", ["400", "225"], [400, 225]),
        ("voltage", [330000.0, 11000.0], [330, 11]),
        ("voltage", ["132,000", "225 000", "13 800", "90.000 V", "225000,90000"], [132, 225, 13.8, 90, 225]),
        ("tension", ["225 kV", "6,6 kV", "11/33kV", "400 V", "63,225", "63.000 kV"], [225, 6.6, 33, 0.4, 225, 63]),
        ("kv", [225, 90000], [225, 90]),
        ("kv_voltage", [["161kv"], ["63kv", "330kv"]], [161, 330]),
    ],
)
def test_voltages_as_people_write_them(name, written, kv):
    assert voltages_kv(pd.Series(written, name=name)) == pytest.approx(kv, nan_ok=True)


def test_the_field_is_the_one_with_most_voltages():
    fields = pd.DataFrame({"km": [12, 80], "voltage_class": ["high", "low"], "kV": [None, 63], "Tensão": [138, 69]})
    assert voltage_field(fields) == "Tensão"
    assert voltage_field(fields[["km", "voltage_class"]]) is None
