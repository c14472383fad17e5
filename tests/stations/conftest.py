import pytest

from stations.read import read_tables
from stations.source import Source


@pytest.fixture
def write(tmp_path):
    """Write text or bytes to a file of the test's folder."""

    def write(content, name="data.csv"):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write):
    """The one table of a file, a frame or a text."""

    def read(content, name="data.csv", **settings):
        path = write(content, name) if isinstance(content, str | bytes) else content
        (table,), _ = read_tables([Source(path=path, **settings)])
        return table

    return read
