"""Rows of words to and from their portable form, by way of runtime/packing.c."""

from __future__ import annotations

import ctypes
from array import array
from ctypes import c_size_t, c_void_p

from pytla.engines.interface import Batch
from pytla.engines.native.abi import Failure, address
from pytla.engines.native.heap import Heap
from pytla.engines.packing import Packed


class _Buffer(ctypes.Structure):
    _fields_ = (("data", c_void_p), ("count", c_size_t), ("capacity", c_size_t))

    def words(self) -> array[int]:
        return array("I", ctypes.string_at(self.data, 4 * self.count) if self.count else b"")


class _Packer(ctypes.Structure):
    _fields_ = (
        ("table", _Buffer),
        ("atoms", _Buffer),
        ("rows", c_void_p),
        ("row_words", c_size_t),
        ("known", c_void_p),
        ("known_slots", c_size_t),
        ("records", c_size_t),
    )


class _Unpacker(ctypes.Structure):
    _fields_ = (
        *((name, c_void_p) for name in ("table", "atoms", "rows")),
        *((name, c_size_t) for name in ("table_words", "atom_count", "row_words", "records")),
    )


def pack(library: ctypes.CDLL, worker: int, heap: Heap, batch: Batch) -> bytes:
    rows = batch.rows[:]
    packer = _Packer(rows=address(rows), row_words=len(rows))
    try:
        if library.pytla_pack(worker, ctypes.addressof(packer)):
            raise MemoryError
        table, atoms = packer.table.words(), list(map(heap.read, packer.atoms.words()))
    finally:
        library.pytla_packer_free(ctypes.addressof(packer))
    return Packed(batch.stride, batch.fingerprints, rows, table, atoms).to_bytes()


def unpack(library: ctypes.CDLL, worker: int, heap: Heap, data: bytes, width: int) -> Batch:
    _, fingerprints, rows, table, values = Packed.from_bytes(data, width)
    parts = table, heap.write_all(worker, values), rows
    unpacker = _Unpacker(*map(address, parts), *map(len, parts))
    failure = library.pytla_unpack(worker, ctypes.addressof(unpacker))
    if failure == Failure.OUT_OF_MEMORY:
        raise MemoryError
    if failure:
        # Python either reads what C would not, or says that it is malformed.
        states = Packed.from_bytes(data, width).states()
        rows = heap.write_all(worker, [value for state in states for value in state])
    return Batch(rows, width, fingerprints)
