"""LAZ to LAS and back, a chunk at a time, through laspy and lazrs."""

import io
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import laspy
import lazrs  # noqa: F401 - laspy would miss it only later, and less clearly.
from laspy.vlrs.vlrlist import VLRList

from . import _core
from ._codecs import Decoded

CHUNK_POINTS = 1 << 19


def _portable(records: Any) -> Any:
    """Without the records that describe the compressed bytes."""
    return VLRList(
        record for record in records or () if record.user_id not in ("laszip encoded", "copc")
    )


def decode(path: Path) -> Decoded:
    with path.open("rb") as file:
        header = laspy.LasHeader.read_from(file, read_evlrs=True)
    header.are_points_compressed = False
    header.vlrs[:] = _portable(header.vlrs)
    extended, trailer = _portable(header.evlrs), io.BytesIO()
    extended.write_to(trailer, as_extended=True)

    def head() -> bytes:
        with io.BytesIO() as stream:
            header.write_to(stream, encoding_errors="replace")
            return stream.getvalue()

    end = len(head()) + header.point_count * header.point_format.size
    header.number_of_evlrs, header.start_of_first_evlr = len(extended), end if extended else 0

    def pieces() -> Iterator[bytes]:
        yield head()
        try:
            with laspy.open(path) as reader:
                for points in reader.chunk_iterator(CHUNK_POINTS):
                    yield points.array.tobytes()
        except Exception as error:
            raise ValueError(f"the compressed points are truncated or damaged ({error})") from error
        yield trailer.getvalue()

    return Decoded(pieces(), end + trailer.tell())


class _Draft(io.RawIOBase):
    """A file that appears whole or not at all, as laspy wants to see one."""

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
        self._writer: Any = None
        self._header: Any = None
        self._size = 0
        self._trailer: bytearray | None = None

    def write(self, data: bytes) -> None:
        if self._trailer is not None:
            self._trailer += data
        elif self._writer is None:
            self._header = header = laspy.LasHeader.read_from(io.BytesIO(data))
            if header.global_encoding.waveform_data_packets_internal:
                raise ValueError("LAZ cannot hold the waveforms that follow the points: write LAS")
            self._writer = laspy.LasWriter(
                self._draft, header, do_compress=True, closefd=False, encoding_errors="replace"
            )
        else:
            point_format = self._writer.header.point_format
            self._writer.write_points(
                laspy.PackedPointRecord.from_buffer(bytearray(data), point_format)
            )
        self._size += len(data)
        self._draft.check()

    def end_rows(self) -> None:
        self._trailer = bytearray()

    def commit(self) -> None:
        if (count := self._header.number_of_evlrs) and self._trailer:
            stream = io.BytesIO(self._trailer[self._header.start_of_first_evlr - self._size :])
            self._writer.write_evlrs(VLRList.read_from(stream, count, extended=True))
        self._writer.close()
        self._draft.check()
        self._draft.file.commit()
