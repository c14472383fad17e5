"""The layout of a cloud-optimised GeoTIFF, round blocks that are already compressed.

GDAL's COG driver needs the whole image first, and takes longer than all the rest of a run (benchmarks/geotiff.py).
So GDAL describes the image in a one-cell file, and this module gives that description the real size and blocks.
The layout is GDAL's: all directories first, then the blocks, from the smallest overview to the full image.
"""

import struct
from collections.abc import Iterable
from dataclasses import dataclass
from typing import BinaryIO, NamedTuple

import numpy as np

from sunzone_base.arrays import Array

_SUBFILE_TYPE, _WIDTH, _HEIGHT, _TILE_OFFSETS, _TILE_SIZES = 254, 256, 257, 324, 325
_PIXEL_SCALE, _NODATA = 33550, 42113  # tags from the first of these on are for the full image, but for the second
_LONG, _LONG8 = 4, 16
_TYPE_BYTES = {1: 1, 2: 1, 3: 2, _LONG: 4, 12: 8, _LONG8: 8}
_PROMISES = (
    b"LAYOUT=IFDS_BEFORE_DATA\nBLOCK_ORDER=ROW_MAJOR\nBLOCK_LEADER=SIZE_AS_UINT4\n"
    b"BLOCK_TRAILER=LAST_4_BYTES_REPEATED\nKNOWN_INCOMPATIBLE_EDITION=NO\n "
)
_GHOST = b"GDAL_STRUCTURAL_METADATA_SIZE=%06d bytes\n%s" % (len(_PROMISES), _PROMISES)
CLASSIC_TIFF_BYTES = 2**32 - 2**26  # larger files need BigTIFF; the margin is for the directories


@dataclass(frozen=True)
class Level:
    """An image or an overview, with the length of each of its blocks: band by band, row by row."""

    height: int
    width: int
    block_bytes: Array


class _Tag(NamedTuple):
    type: int
    data: bytes


class _Dialect(NamedTuple):
    """Classic TIFF or BigTIFF: the first bytes, the struct codes of a count of tags and of an offset, its TIFF type."""

    magic: bytes
    tag_count: str
    offset: str
    offset_type: int


_CLASSIC, _BIG = _Dialect(b"II*\0", "<H", "<I", _LONG), _Dialect(b"II+\0\x08\0\0\0", "<Q", "<Q", _LONG8)


def write_cog(file: BinaryIO, description: bytes, levels: list[Level], blocks: Iterable[bytes]) -> None:
    """`description` is a little-endian classic TIFF; `levels` start with the largest, `blocks` with the smallest."""
    framed = np.concatenate([level.block_bytes for level in reversed(levels)]) + 8
    dialect = _BIG if framed.sum() > CLASSIC_TIFF_BYTES else _CLASSIC
    tags = _read_tags(description)
    offsets = np.cumsum(framed) - framed + 4
    # The header's length does not depend on the offsets in it.
    file.write(_header(tags, levels, offsets + len(_header(tags, levels, offsets, dialect)), dialect))
    for block in blocks:
        file.writelines([struct.pack("<I", len(block)), block, block[-4:]])


def _read_tags(tiff: bytes) -> dict[int, _Tag]:
    (start,) = struct.unpack_from("<I", tiff, 4)
    (count,) = struct.unpack_from("<H", tiff, start)
    tags = {}
    for entry in range(start + 2, start + 2 + 12 * count, 12):
        code, kind, items, offset = struct.unpack_from("<HHII", tiff, entry)
        size = items * _TYPE_BYTES[kind]
        tags[code] = _Tag(kind, tiff[offset if size > 4 else entry + 8 :][:size])
    return tags


def _header(tags: dict[int, _Tag], levels: list[Level], offsets: Array, dialect: _Dialect) -> bytes:
    directories: list[dict[int, _Tag]] = []
    for level in levels:
        offsets, own = np.split(offsets, [len(offsets) - len(level.block_bytes)])
        shared = {code: tag for code, tag in tags.items() if not directories or code < _PIXEL_SCALE or code == _NODATA}
        numbers = {_WIDTH: level.width, _HEIGHT: level.height, _TILE_SIZES: level.block_bytes}
        if directories:
            numbers[_SUBFILE_TYPE] = 1  # a reduced image
        shared |= {code: _Tag(_LONG, np.asarray(value, "<u4").tobytes()) for code, value in numbers.items()}
        directories.append(shared | {_TILE_OFFSETS: _Tag(dialect.offset_type, own.astype(dialect.offset).tobytes())})
    return _encode(directories, dialect)


def _encode(directories: list[dict[int, _Tag]], dialect: _Dialect) -> bytes:
    """The chain of directories, followed by the values that are too long for their entries."""
    word = struct.calcsize(dialect.offset)
    ghost = _even(_GHOST)
    lengths = [struct.calcsize(dialect.tag_count) + len(tags) * (4 + 2 * word) + word for tags in directories]
    *starts, values_start = np.cumsum([len(dialect.magic) + word + len(ghost), *lengths]).tolist()
    head, values = bytearray(dialect.magic + struct.pack(dialect.offset, starts[0]) + ghost), bytearray()
    for tags, following in zip(directories, [*starts[1:], 0], strict=True):
        head += struct.pack(dialect.tag_count, len(tags))
        for code, tag in sorted(tags.items()):
            head += struct.pack("<HH", code, tag.type)
            head += struct.pack(dialect.offset, len(tag.data) // _TYPE_BYTES[tag.type])
            if len(tag.data) <= word:
                head += tag.data.ljust(word, b"\0")
            else:
                head += struct.pack(dialect.offset, values_start + len(values))
                values += _even(tag.data)
        head += struct.pack(dialect.offset, following)
    return bytes(head + values)


def _even(data: bytes) -> bytes:
    return data + b"\0" * (len(data) % 2)
