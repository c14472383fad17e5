"""Workbooks, compressed files and archives, and the limits on what they unpack to."""

import bz2
import gzip
import io
import lzma
import tarfile

import openpyxl
import pytest
from pytest import approx

from stations.files import limits
from stations.read import read_tables
from stations.source import Source
from sunzone_base.messages import InputError
from tests.stations.made import TMAX, monthly, ods, xlsx, zipped

CSV = monthly(tmax_c=TMAX).encode()
ROWS = [["station", "lat", "lon", "month", "tmax"], *(["Dori", 14.03, -0.03, m + 1, float(TMAX[m])] for m in range(12))]


def tar_gz(name, content):
    with tarfile.open(fileobj=(out := io.BytesIO()), mode="w:gz") as archive:
        member = tarfile.TarInfo(name)
        member.size = len(content)
        archive.addfile(member, io.BytesIO(content))
    return out.getvalue()


CONTAINERS = {
    "xlsx": xlsx({"Feuil1": ROWS}),
    "ods": ods(ROWS),
    "gz": gzip.compress(CSV),
    "bz2": bz2.compress(CSV),
    "xz": lzma.compress(CSV),
    "zip": zipped({"a/b.csv": CSV, "__MACOSX/a/._b.csv": "junk"}),
    "tar.gz": tar_gz("b.csv", CSV),
    "xlsx.zip": zipped({"b.xlsx": xlsx({"Feuil1": ROWS})}),
}


@pytest.mark.parametrize("kind", CONTAINERS)
def test_content_tells_the_kind_whatever_the_name(read, kind):
    assert read(CONTAINERS[kind], "data.txt").rows["tmax_c"].to_numpy() == approx(TMAX)


@pytest.mark.parametrize("kind", CONTAINERS)
def test_a_file_cut_short(read, kind):
    with pytest.raises(InputError, match="damaged"):
        read(CONTAINERS[kind][: len(CONTAINERS[kind]) // 2], f"data.{kind}")


def test_an_archive_passes_over_what_a_folder_would(write):
    tables, notices = read_tables([Source(path=write(zipped({"a.csv": CSV, "note.txt": "Bonjour"}), "all.zip"))])
    assert (len(tables), ["note.txt" in told.en for told in notices]) == (1, [True])


def test_an_ambiguous_file_stops_its_folder(write, tmp_path):
    write(CSV, "good.csv")
    write("station,lat,lon,date,tmax\nA,1,1,01/02/2020,30\n", "doubtful.csv")
    with pytest.raises(InputError, match=r"doubtful\.csv.*date_order"):
        read_tables([Source(path=tmp_path)])


def test_paths_with_nothing_to_read(tmp_path):
    with pytest.raises(InputError, match="holds no files"):
        read_tables([Source(path=tmp_path)])
    with pytest.raises(InputError, match="no such file"):
        read_tables([Source(path=tmp_path / "absent.csv")])


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: zipped({"a.csv": content})])
def test_a_small_file_that_unpacks_to_a_huge_one(read, pack):
    with pytest.raises(InputError, match="too large: it unpacks to more than the limit of 200 times"):
        read(pack(CSV + b"\n" * 60_000_000))


def test_archives_within_archives(read):
    with pytest.raises(InputError, match="nested more than 3 deep"):
        read(zipped({"a": zipped({"b": zipped({"c": gzip.compress(CSV)})})}))


def test_workbooks_that_span_billions_of_cells(read):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(out := io.BytesIO())
    for content in (out.getvalue(), ods([[1] * 50], 'table:number-rows-repeated="900000000"')):
        with pytest.raises(InputError, match=r"too large: it spans [\d,]+ cells"):
            read(content)


def test_limits_on_lines_columns_rows_and_files(read, write, tmp_path, monkeypatch):
    with pytest.raises(InputError, match="a line is longer"):
        read("x" * 3_000_000)
    with pytest.raises(InputError, match="16,384 columns"):
        read("1," * 20_000)
    monkeypatch.setattr(limits, "MAX_ROWS", 2000)
    with pytest.raises(InputError, match="2,000 rows"):
        read(CSV + b"Dori,14.03,-0.03,1,33\n" * 3000)
    monkeypatch.setattr(limits, "MAX_FILES", 1)
    write(CSV, "second.csv")
    with pytest.raises(InputError, match="1 files"):
        read(tmp_path)


def test_files_passed_over_for_one_reason_are_one_notice_without_the_users_folders(write, tmp_path):
    for name in ("a.pdf", "old/b.pdf"):
        write(b"%PDF-1.4", name)
    write(CSV)
    (told,) = read_tables([Source(path=tmp_path)])[1]
    assert told.en.replace("\\", "/").startswith("Passed over a.pdf, old/b.pdf: it is not a table")
    assert "ni un tableau" in told.fr
