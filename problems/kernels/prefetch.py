"""Asking for a node's edges before they are needed.

Nodes are visited in random order, so each row of the adjacency is a wait for memory that the processor cannot
foresee. The order is known, though. A hint changes no result, and is harmless past the end of an array.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .jit import Int, inlined

_AHEAD = 4  # Nodes. The wait for memory is about as long as the work on so many.
_CACHED_LABELS, _CACHED_COMMUNITIES = 200_000, 50_000  # What a megabyte of cache holds.
_READ, _EVERY_CACHE, _DATA = 0, 3, 1


@intrinsic
def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        start = context.make_array(array)(context, builder, arguments[0]).data
        address, number = ir.IntType(8).as_pointer(), ir.IntType(32)
        hint = builder.module.declare_intrinsic(
            "llvm.prefetch", [address], ir.FunctionType(ir.VoidType(), [address, number, number, number])
        )
        item = builder.bitcast(builder.gep(start, [arguments[1]]), address)
        builder.call(hint, [item, number(_READ), number(_EVERY_CACHE), number(_DATA)])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit


@inlined
def look_ahead(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, nodes: np.ndarray, at: Int, end: Int
) -> None:
    """While `nodes[at]` is worked on, fetch the start of a later node's row. Nodes from `end` on are not valid."""
    _prefetch(indptr, nodes[min(at + 2 * _AHEAD, end - 1)])
    start = indptr[nodes[min(at + _AHEAD, end - 1)]]
    for offset in (0, 16):  # A cache line holds 16 indices, or 8 weights.
        _prefetch(indices, start + offset)
    for offset in (0, 8, 16):
        _prefetch(weights, start + offset)


@inlined
def look_around(
    indptr: np.ndarray,
    indices: np.ndarray,
    labels: np.ndarray,
    link: np.ndarray,
    totals: np.ndarray,
    nodes: np.ndarray,
    at: Int,
    communities: Int,
) -> None:
    """Fetch the labels around the next node but one, and the sums under the labels around the next.

    Each takes a further loop over the edges, which pays only where there is too much for the cache.
    """
    if len(labels) > _CACHED_LABELS:
        v = nodes[min(at + 2, len(nodes) - 1)]
        for e in range(indptr[v], indptr[v + 1]):
            _prefetch(labels, indices[e])
    if communities > _CACHED_COMMUNITIES:
        v = nodes[min(at + 1, len(nodes) - 1)]
        for e in range(indptr[v], indptr[v + 1]):
            c = np.uint32(labels[indices[e]])
            _prefetch(link, c)
            _prefetch(totals, c * totals.shape[1])


@inlined
def look_at_community(totals: np.ndarray, sizes: np.ndarray, c: Int) -> None:
    _prefetch(totals, c * totals.shape[1])
    _prefetch(sizes, c)
