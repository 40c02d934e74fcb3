"""LAZ to LAS and back, a chunk at a time, through lazrs.

LAZ is LAS with compressed points, and one more record that describes them. All else is passed on as
bytes, so that the core alone judges it, as it does for LAS.
"""

import contextlib
import io
import struct
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import lazrs

from . import _core
from ._codecs import Decoded
from ._threads import lazrs_threads

CHUNK_BYTES = 1 << 24
USUAL_CHUNK_POINTS = 50_000
MAX_HEADER = 1 << 28
COMPRESSED = 0x80  # A bit of the point format.
LASZIP = b"laszip encoded"
# Their records describe the compressed bytes.
COMPRESSION_USERS = (LASZIP, b"copc")
# The start of a record: the user, an id, the size of what follows, and a description.
RECORD = struct.Struct("<2x16sHH32s")
EXTENDED_RECORD = struct.Struct("<2x16sHQ32s")
# Where each value of the public header block lies, its type, and the first version that has it.
FIELDS = {
    "encoding": (6, "<H", 0),
    "block_size": (94, "<H", 0),
    "points_start": (96, "<I", 0),
    "record_count": (100, "<I", 0),
    "point_format": (104, "<B", 0),
    "point_size": (105, "<H", 0),
    "legacy_count": (107, "<I", 0),
    "waveforms_start": (227, "<Q", 3),
    "extended_start": (235, "<Q", 4),
    "extended_count": (243, "<I", 4),
    "full_count": (247, "<Q", 4),
}
# The size of a point in each format, without extra bytes.
POINT_SIZES = (20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67)


def _take(file: BinaryIO, size: int, what: str) -> bytes:
    """Memory is taken only for bytes that the file has."""
    start = file.tell()
    if not 0 <= size <= file.seek(0, io.SEEK_END) - start:
        raise ValueError(f"truncated or damaged: the file has no room for {what}")
    file.seek(start)
    return file.read(size)


def _read_records(file: BinaryIO, count: int, layout: struct.Struct) -> list[bytes]:
    records = []
    for _ in range(count):
        start = _take(file, layout.size, "its records")
        records.append(start + _take(file, layout.unpack(start)[2], "its records"))
    return records


def _user(record: bytes) -> bytes:
    return record[2:18].partition(b"\0")[0]


def _portable(records: list[bytes]) -> list[bytes]:
    return [record for record in records if _user(record) not in COMPRESSION_USERS]


class _Header:
    """All that comes before the points. A field that its version lacks is 0."""

    def __init__(self, file: BinaryIO) -> None:
        self.block = bytearray(_take(file, 227, "its header"))
        if self["points_start"] > MAX_HEADER:
            raise ValueError(f"the LAS header is past the limit of {MAX_HEADER} bytes")
        rest = io.BytesIO(_take(file, self["points_start"] - len(self.block), "its header"))
        self.block += _take(rest, self["block_size"] - len(self.block), "its header")
        self.records = _read_records(rest, self["record_count"], RECORD)
        self.gap = rest.read()

    def _has(self, name: str) -> bool:
        offset, code, version = FIELDS[name]
        return self.block[25] >= version and offset + struct.calcsize(code) <= len(self.block)

    def __getitem__(self, name: str) -> int:
        offset, code, _ = FIELDS[name]
        return int(struct.unpack_from(code, self.block, offset)[0]) if self._has(name) else 0

    def __setitem__(self, name: str, value: int) -> None:
        offset, code, _ = FIELDS[name]
        if self._has(name):
            struct.pack_into(code, self.block, offset, value)

    def points_size(self) -> int:
        """Without compression."""
        return (self["legacy_count"] or self["full_count"]) * self["point_size"]

    def to_bytes(self) -> bytes:
        rest = b"".join(self.records) + self.gap
        self["record_count"], self["points_start"] = len(self.records), len(self.block) + len(rest)
        return bytes(self.block) + rest


def _bytes_at_once(laszip: lazrs.LazVlr, threads: int) -> int:
    """lazrs gives each of the file's chunks to a thread, so the thread limit is one of chunks."""
    points = CHUNK_BYTES // laszip.item_size()
    if threads > 1:
        chunk = USUAL_CHUNK_POINTS if laszip.uses_variable_size_chunks() else laszip.chunk_size()
        points = min(points, max(threads * chunk, 1))
    return int(points * laszip.item_size())


def _decompressor(file: BinaryIO, start: int, laszip: bytes, threads: int) -> Any:
    if threads > 1:
        # Only the serial one can do without a table of chunks.
        with contextlib.suppress(lazrs.LazrsError):
            file.seek(start)
            return lazrs.ParLasZipDecompressor(file, laszip)
    file.seek(start)
    return lazrs.LasZipDecompressor(file, laszip)


def _decompress(path: Path, start: int, laszip: bytes, size: int) -> Iterator[bytes]:
    threads = lazrs_threads()
    step = _bytes_at_once(lazrs.LazVlr(laszip), threads)
    with path.open("rb") as file:
        try:
            decompressor = _decompressor(file, start, laszip, threads)
            for done in range(0, size, step):
                points = bytearray(min(step, size - done))
                decompressor.decompress_many(points)
                yield bytes(points)
        except lazrs.LazrsError as error:
            raise ValueError(f"the compressed points are truncated or damaged ({error})") from error


def decode(path: Path) -> Decoded:
    with path.open("rb") as file:
        header = _Header(file)
        start, extended = header["points_start"], []
        if start <= header["extended_start"] < path.stat().st_size:
            file.seek(header["extended_start"])
            extended = _portable(_read_records(file, header["extended_count"], EXTENDED_RECORD))
            header["extended_count"] = len(extended)
    laszip = next((r[RECORD.size :] for r in header.records if _user(r) == LASZIP), None)
    if laszip is None or not 0 < header["point_size"] == lazrs.LazVlr(laszip).item_size():
        raise ValueError("no record says how points of its size are compressed")
    header.records = _portable(header.records)
    header["point_format"] &= 0x3F
    header["waveforms_start"] = 0
    size = header.points_size()
    end = len(header.to_bytes()) + size
    if end >= 1 << 62:
        raise ValueError("the header promises more points than any file has room for")
    header["extended_start"] = end if extended else 0
    trailer = b"".join(extended)

    def pieces() -> Iterator[bytes]:
        yield header.to_bytes()
        if size:
            yield from _decompress(path, start, laszip, size)
        yield trailer

    return Decoded(pieces(), end + len(trailer), trailer=trailer)


class _Draft(io.RawIOBase):
    """A file that appears whole or not at all, as lazrs wants to see one."""

    def __init__(self, path: Path) -> None:
        self.file = _core.OutputFile(path)
        self.failure: OSError | None = None
        self._position = self._size = 0

    def writable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = offset + (0, self._position, self._size)[whence]
        return self._position

    def write(self, data: Any) -> int:
        piece = bytes(data)
        try:
            self.file.write_at(self._position, piece)
        except OSError as error:
            # lazrs would hide the cause, so it waits here until lazrs has returned.
            self.failure = error.with_traceback(None)
        self._position += len(piece)
        self._size = max(self._size, self._position)
        return len(piece)

    def check(self) -> None:
        if self.failure:
            raise self.failure


class Encoder:
    """Takes a LAS header, then whole points, then after `end_rows` any extended records."""

    def __init__(self, path: Path) -> None:
        self._draft = _Draft(path)
        self._head = bytearray()
        self._laszip = b""
        self._compressor: Any = None
        self._step = self._size = 0
        self._trailer: bytearray | None = None

    def _header(self) -> _Header:
        return _Header(io.BytesIO(self._head))

    def _write_header(self, header: _Header) -> None:
        header["point_format"] |= COMPRESSED
        header.records.append(RECORD.pack(LASZIP, 22204, len(self._laszip), b"") + self._laszip)
        self._draft.seek(0)
        self._draft.write(header.to_bytes())

    def _start(self) -> None:
        header = self._header()
        if header["encoding"] & 2:
            raise ValueError("LAZ cannot hold the waveforms that follow the points: write LAS")
        extra_size = header["point_size"] - POINT_SIZES[header["point_format"]]
        laszip = lazrs.LazVlr.new_for_compression(header["point_format"], extra_size)
        self._laszip = bytes(laszip.record_data())
        self._write_header(header)
        threads = lazrs_threads()
        kind = lazrs.ParLasZipCompressor if threads > 1 else lazrs.LasZipCompressor
        self._compressor = kind(self._draft, laszip)
        self._step = _bytes_at_once(laszip, threads)

    def write(self, data: bytes) -> None:
        if self._trailer is not None:
            self._trailer += data
            return
        if self._compressor is None:
            self._head += data
            self._start()
        else:
            for start in range(0, len(data), self._step):
                self._compressor.compress_many(data[start : start + self._step])
        self._size += len(data)
        self._draft.check()

    def write_at(self, offset: int, data: bytes) -> None:
        """Corrects the header."""
        self._head[offset : offset + len(data)] = data

    def end_rows(self) -> None:
        self._trailer = bytearray()

    def commit(self) -> None:
        self._compressor.done()
        header = self._header()
        if header["extended_count"] and self._trailer:
            records = self._trailer[header["extended_start"] - self._size :]
            header["extended_start"] = self._draft.seek(0, io.SEEK_END)
            self._draft.write(records)
        self._write_header(header)
        self._draft.check()
        self._draft.file.commit()
