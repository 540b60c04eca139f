"""Atomic operations on the items of an int64 array.

Threads use them to coordinate inside a kernel, where waking a sleeping thread would take longer than its work. They
are numba intrinsics: a kernel calls them without the first argument, as in `atomic_load(counters, index)`.
"""

from typing import Any

from numba import types
from numba.extending import intrinsic

_ALIGNMENT_BYTES = 8


def _item_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    """Emit the address of `counters[index]`, which are the first two arguments of each intrinsic."""
    counters = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(counters.data, [arguments[1]])


@intrinsic
def atomic_load(typing_context: Any, counters: Any, index: Any) -> Any:
    """Return `counters[index]`. What a thread wrote before it changed the counter is visible afterwards."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _item_address(context, builder, signature, arguments)
        return builder.load_atomic(address, "acquire", _ALIGNMENT_BYTES)

    return types.int64(counters, types.intp), emit


@intrinsic
def atomic_add(typing_context: Any, counters: Any, index: Any, amount: Any) -> Any:
    """Add `amount` to `counters[index]`, and return the old value."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _item_address(context, builder, signature, arguments)
        return builder.atomic_rmw("add", address, arguments[2], "acq_rel")

    return types.int64(counters, types.intp, types.int64), emit


@intrinsic
def compare_and_increment(typing_context: Any, counters: Any, index: Any, expected: Any) -> Any:
    """Add one to `counters[index]` if it still equals `expected`, and return whether it did."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address = _item_address(context, builder, signature, arguments)
        old_value = arguments[2]
        new_value = builder.add(old_value, old_value.type(1))
        value_and_success = builder.cmpxchg(address, old_value, new_value, "seq_cst")
        return builder.extract_value(value_and_success, 1)

    return types.boolean(counters, types.intp, types.int64), emit
