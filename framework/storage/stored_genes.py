"""Converting the genes of an individual to plain data and back: numbers, mixed lists, and DEAP's GP trees."""

import array
from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
from deap import gp

from ..errors import InputError

_SCALAR_TYPES = frozenset({bool, int, float, str, type(None)})
_CONTAINER_TYPES = {"tree": gp.PrimitiveTree, "list": list, "tuple": tuple}

# Limits of the search for primitive sets in a toolbox. Its functions are nested partials: `population` holds
# `individual`, which holds `expr`. A long list among their arguments is data, so only its start is searched.
_MAX_SEARCH_DEPTH = 6
_MAX_SEARCHED_ITEMS = 100


def as_array(genes: Any) -> np.ndarray | None:
    """Return the genes as an array, or None if no array can hold them exactly."""
    if not isinstance(genes, np.ndarray | array.array) and not _is_uniform_number_list(genes):
        return None
    result = np.asarray(genes)
    return None if result.dtype.hasobject else result


def encode_genes(genes: Any) -> list[Any]:
    """Encode a list of genes for JSON."""
    if not isinstance(genes, list):
        raise _unsupported(genes)
    return [encode_gene(gene) for gene in genes]


def encode_gene(gene: Any) -> Any:
    """Encode one gene for JSON: a scalar, a node of a GP tree, or a tree, list or tuple of genes."""
    if isinstance(gene, np.generic):
        gene = gene.item()
    if type(gene) in _SCALAR_TYPES:
        return gene
    if isinstance(type(gene), gp.MetaEphemeral):  # A random constant.
        return {"node": _node_name(gene), "value": encode_gene(gene.value)}
    if isinstance(gene, gp.Primitive | gp.Terminal):
        return {"node": _node_name(gene)}
    if isinstance(gene, gp.PrimitiveTree):
        return {"tree": encode_genes(gene)}
    if type(gene) in (list, tuple):
        return {type(gene).__name__: encode_genes(list(gene))}
    raise _unsupported(gene)


class GeneDecoder:
    """Reverses `encode_gene`. The nodes of a tree come from the toolbox's primitive sets, so no code is stored."""

    def __init__(self, toolbox: Any) -> None:
        self._nodes: dict[str, Any] = {}
        for function in getattr(toolbox, "__dict__", {}).values():
            for primitive_set in _find_primitive_sets(function):
                for nodes in (*primitive_set.primitives.values(), *primitive_set.terminals.values()):
                    self._nodes.update({_node_name(node): node for node in nodes})

    def decode_all(self, encoded_genes: list[Any]) -> list[Any]:
        return [self.decode(encoded) for encoded in encoded_genes]

    def decode(self, encoded: Any) -> Any:
        if not isinstance(encoded, dict):
            return encoded
        if "node" in encoded:
            return self._decode_node(encoded)
        ((container, items),) = encoded.items()
        return _CONTAINER_TYPES[container](self.decode_all(items))

    def _decode_node(self, encoded: dict[str, Any]) -> Any:
        node = self._nodes.get(encoded["node"])
        if node is None:
            raise InputError(
                f"A tree has the node '{encoded['node'].split()[0]}', which is in no primitive set of the toolbox. "
                "Register a function with that set, for example: toolbox.register('compile', gp.compile, pset=pset)"
            )
        if "value" in encoded:
            node = object.__new__(node)  # The constructor of a random constant would draw a new value.
            node.value = self.decode(encoded["value"])
        return node


def _is_uniform_number_list(genes: Any) -> bool:
    """Whether this is a list of numbers of one type, and whole numbers fit into 64 bits."""
    if not isinstance(genes, list):
        return False
    types = set(map(type, genes))
    if len(types) != 1:
        return False
    gene_type = types.pop()
    if gene_type is int:
        return all(-(2**63) <= gene < 2**63 for gene in genes)
    return issubclass(gene_type, int | float | np.number | np.bool_)


def _unsupported(value: Any) -> InputError:
    return InputError(
        f"A checkpoint can store genomes that are arrays, GP trees or lists of plain values, but not "
        f"{type(value).__name__}. Use one of those, or run without a checkpoint."
    )


def _node_name(node: Any) -> str:
    """Return a name that tells apart the nodes of several sets. It includes the types, and an argument's new name."""
    symbol = node.value if getattr(node, "conv_fct", None) is str else ""
    types = (node.ret, *getattr(node, "args", ()))
    return " ".join([node.name, symbol, *(node_type.__name__ for node_type in types)])


def _find_primitive_sets(value: Any, depth: int = 0) -> Iterator[gp.PrimitiveSetTyped]:
    """Yield the primitive sets among the arguments of a toolbox function."""
    if isinstance(value, gp.PrimitiveSetTyped):
        yield value
    elif depth < _MAX_SEARCH_DEPTH:
        for part in _parts_of(value):
            yield from _find_primitive_sets(part, depth + 1)


def _parts_of(value: Any) -> list[Any]:
    if isinstance(value, partial):
        return [value.func, *value.args, *value.keywords.values()]
    if isinstance(value, list | tuple):
        return list(value[:_MAX_SEARCHED_ITEMS])
    return []
