"""Counters that threads share inside a kernel, where waking a thread would take longer than its work."""

from typing import Any

from numba import types
from numba.extending import intrinsic


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.gep(context.make_array(signature.args[0])(context, builder, arguments[0]).data, [arguments[1]])


@intrinsic
def read(typing_context: Any, counters: Any, index: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load_atomic(_address(context, builder, signature, arguments), "acquire", 8)

    return types.int64(counters, types.intp), emit


@intrinsic
def add(typing_context: Any, counters: Any, index: Any, amount: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.atomic_rmw("add", _address(context, builder, signature, arguments), arguments[2], "acq_rel")

    return types.int64(counters, types.intp, types.int64), emit


@intrinsic
def claim(typing_context: Any, counters: Any, index: Any, value: Any) -> Any:
    """Add one if the counter still has that value, and say whether it had."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        address, old = _address(context, builder, signature, arguments), arguments[2]
        return builder.extract_value(builder.cmpxchg(address, old, builder.add(old, old.type(1)), "seq_cst"), 1)

    return types.boolean(counters, types.intp, types.int64), emit
