"""The genes of an individual as plain data, and back: numbers, mixed lists, and DEAP's GP trees."""

import array
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from deap import gp

from ..errors import InputError

_SCALARS = frozenset({bool, int, float, str, type(None)})
_DEEPEST = 6  # Partials within partials, as `population` holds `individual`, which holds `expr`.


def as_array(individual: Any) -> np.ndarray | None:
    """The genes, if an array holds them exactly."""
    if not isinstance(individual, np.ndarray | array.array):
        kinds = set(map(type, individual)) if isinstance(individual, list) else set()
        if len(kinds) != 1 or not issubclass(kind := kinds.pop(), int | float | np.number | np.bool_):
            return None
        if kind is int and not all(-(2**63) <= gene < 2**63 for gene in individual):
            return None
    genes = np.asarray(individual)
    return None if genes.dtype.hasobject else genes


def as_items(individual: Any) -> list[Any]:
    """The genes of any other list, for JSON."""
    if not isinstance(individual, list):
        raise _refusal(individual)
    return [_item(gene) for gene in individual]


def _item(gene: Any) -> Any:
    if isinstance(gene, np.generic):
        gene = gene.item()
    if type(gene) in _SCALARS:
        return gene
    if isinstance(gene, gp.Primitive | gp.Terminal):
        drawn = isinstance(type(gene), gp.MetaEphemeral)
        return {"node": _node_name(gene)} | ({"value": _item(gene.value)} if drawn else {})
    if isinstance(gene, gp.PrimitiveTree) or type(gene) in (list, tuple):
        return {"tree" if isinstance(gene, gp.PrimitiveTree) else type(gene).__name__: list(map(_item, gene))}
    raise _refusal(gene)


def _refusal(thing: Any) -> InputError:
    return InputError(
        f"A checkpoint holds genomes that are arrays, GP trees, or lists of plain values, not {type(thing).__name__}."
    )


def _node_name(node: Any) -> str:
    """It tells apart the nodes of several sets: by name, types, and an argument's new name."""
    symbol = node.value if getattr(node, "conv_fct", None) is str else ""
    return " ".join([node.name, symbol, *(kind.__name__ for kind in (node.ret, *getattr(node, "args", ())))])


class ItemReader:
    """Undoes `as_items`. The nodes of a tree come from the toolbox's own primitive sets, so no code is stored."""

    def __init__(self, toolbox: Any) -> None:
        sets = [each for entry in getattr(toolbox, "__dict__", {}).values() for each in _primitive_sets(entry)]
        pools = [pool for each in sets for pool in (*each.primitives.values(), *each.terminals.values())]
        self._nodes = {_node_name(node): node for pool in pools for node in pool}

    def gene(self, item: Any) -> Any:
        if not isinstance(item, dict):
            return item
        if "node" not in item:
            ((kind, items),) = item.items()
            return {"tree": gp.PrimitiveTree, "list": list, "tuple": tuple}[kind](list(map(self.gene, items)))
        if (node := self._nodes.get(item["node"])) is None:
            raise InputError(
                f"A tree has the node '{item['node'].split()[0]}', which no primitive set of the toolbox has. "
                "Register the set with some entry, as in: toolbox.register('compile', gp.compile, pset=pset)"
            )
        if "value" in item:
            node = object.__new__(node)
            node.value = self.gene(item["value"])
        return node


def _primitive_sets(thing: Any, depth: int = 0) -> Iterator[gp.PrimitiveSetTyped]:
    if isinstance(thing, gp.PrimitiveSetTyped):
        yield thing
    elif depth < _DEEPEST and isinstance(thing, partial | list | tuple):
        inside = (thing.func, *thing.args, *thing.keywords.values()) if isinstance(thing, partial) else thing[:100]
        for each in inside:
            yield from _primitive_sets(each, depth + 1)
