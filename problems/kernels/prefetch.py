"""Hints that ask the processor to load data before a kernel needs it.

Nodes are visited in random order, so each row of the graph is a cache miss that the processor cannot predict. The
kernel does know the order. A hint changes no result, and it is harmless past the end of an array.
"""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from .jit import Int, inlined

# A load from memory takes about as long as the work on this many nodes.
_NODES_AHEAD = 4

# About this many labels, or this many communities' sums, fit in one megabyte of cache.
_MAX_CACHED_LABELS = 200_000
_MAX_CACHED_COMMUNITIES = 50_000

# The last three arguments of LLVM's prefetch instruction.
_FOR_READING = 0
_KEEP_IN_ALL_CACHES = 3
_DATA_CACHE = 1


@intrinsic
def prefetch_item(typing_context: Any, array: Any, index: Any) -> Any:
    """Start to load the item at a flat index of an array."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        byte_pointer = ir.IntType(8).as_pointer()
        int32 = ir.IntType(32)
        function_type = ir.FunctionType(ir.VoidType(), [byte_pointer, int32, int32, int32])
        prefetch = builder.module.declare_intrinsic("llvm.prefetch", [byte_pointer], function_type)
        data = context.make_array(array)(context, builder, arguments[0]).data
        address = builder.bitcast(builder.gep(data, [arguments[1]]), byte_pointer)
        builder.call(prefetch, [address, int32(_FOR_READING), int32(_KEEP_IN_ALL_CACHES), int32(_DATA_CACHE)])
        return context.get_dummy_value()

    return types.void(array, types.intp), emit


@inlined
def prefetch_edges(
    indptr: np.ndarray, indices: np.ndarray, weights: np.ndarray, nodes: np.ndarray, position: Int, end: Int
) -> None:
    """While `nodes[position]` is processed, prefetch the first edges of a later node. Only `nodes[:end]` is valid."""
    prefetch_item(indptr, nodes[min(position + 2 * _NODES_AHEAD, end - 1)])
    first_edge = indptr[nodes[min(position + _NODES_AHEAD, end - 1)]]
    for offset in (0, 16):  # A cache line holds 16 indices.
        prefetch_item(indices, first_edge + offset)
    for offset in (0, 8, 16):  # A cache line holds 8 weights.
        prefetch_item(weights, first_edge + offset)


@inlined
def prefetch_row(indptr: np.ndarray, indices: np.ndarray, nodes: np.ndarray, position: Int, end: Int) -> None:
    """Like `prefetch_edges`, for a kernel that reads no weights. It does less for each node, so it looks further."""
    prefetch_item(indptr, nodes[min(position + 4 * _NODES_AHEAD, end - 1)])
    first_edge = indptr[nodes[min(position + 2 * _NODES_AHEAD, end - 1)]]
    prefetch_item(indices, first_edge)
    prefetch_item(indices, first_edge + 16)


@inlined
def prefetch_neighbours(
    indptr: np.ndarray,
    indices: np.ndarray,
    labels: np.ndarray,
    weight_to: np.ndarray,
    totals: np.ndarray,
    nodes: np.ndarray,
    position: Int,
    n_communities: Int,
) -> None:
    """Prefetch the labels around `nodes[position + 2]`, and the sums of the communities around `nodes[position + 1]`.

    Each takes an extra loop over the node's edges, which is worthwhile only if the data does not fit in the cache.
    """
    if len(labels) > _MAX_CACHED_LABELS:
        node = nodes[min(position + 2, len(nodes) - 1)]
        for edge in range(indptr[node], indptr[node + 1]):
            prefetch_item(labels, indices[edge])
    if n_communities > _MAX_CACHED_COMMUNITIES:
        node = nodes[min(position + 1, len(nodes) - 1)]
        for edge in range(indptr[node], indptr[node + 1]):
            community = np.uint32(labels[indices[edge]])
            prefetch_item(weight_to, community)
            prefetch_item(totals, community * totals.shape[1])


@inlined
def prefetch_community(totals: np.ndarray, sizes: np.ndarray, community: Int) -> None:
    """Prefetch the sums and the size of a community."""
    prefetch_item(totals, community * totals.shape[1])
    prefetch_item(sizes, community)
