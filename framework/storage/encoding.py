"""Encoding the state of a run as JSON data and named arrays, and decoding it again.

An array is encoded as `{"$array": name}`. An individual is encoded as a dictionary with its fitness and the key
"$genes", whose value is the name of an array or, if no array can hold the genes, a list of them.
"""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError
from ..individuals.feasibility import violation_of
from ..individuals.genome import Genome, Individual, set_genes
from .stored_genes import GeneDecoder, as_array, encode_gene, encode_genes

_EVALUATION_KEYS = ("wvalues", "violation")  # The keys of an encoded individual that evaluating it changes.


class Encoder:
    """Encodes values for JSON.

    Attributes:
        arrays: The arrays that the encoded values refer to, by name.
    """

    def __init__(self) -> None:
        self.arrays: dict[str, np.ndarray] = {}

    def encode(self, value: Any) -> Any:
        """Return plain data that `json.dumps` accepts. Raises `InputError` for a value that cannot be stored."""
        if hasattr(value, "fitness"):
            return self._encode_individual(value)
        if isinstance(value, np.ndarray) and not value.dtype.hasobject:
            return {"$array": self._encode_sequence(value)}
        if isinstance(value, dict):
            return {name: self.encode(item) for name, item in value.items()}
        if isinstance(value, list | tuple):
            return [self.encode(item) for item in value]
        return _encode_scalar(value)

    def _encode_individual(self, individual: Individual) -> dict[str, Any]:
        attributes = self._encode_attributes(individual)
        encoded: dict[str, Any] = {
            "$genes": self._encode_sequence(individual),
            "genome": isinstance(individual, Genome),
            "weights": list(individual.fitness.weights),
            "wvalues": list(individual.fitness.wvalues),
        }
        if violation := violation_of(individual):
            encoded["violation"] = violation
        if attributes:
            encoded["attributes"] = attributes
        return encoded

    def _encode_attributes(self, individual: Individual) -> dict[str, Any]:
        """Encode what an individual holds besides its genes, such as the step sizes of an evolution strategy."""
        encoded = {}
        for name, value in getattr(individual, "__dict__", {}).items():
            if name == "fitness":
                continue
            with suppress(InputError):  # `check_storable` has warned of an attribute that cannot be stored.
                if isinstance(value, list) or as_array(value) is not None:
                    encoded[name] = {"$genes": self._encode_sequence(value)}
                else:
                    encoded[name] = {"$item": encode_gene(value)}
        return encoded

    def _encode_sequence(self, values: Any) -> str | list[Any]:
        """Store the values as an array and return its name or, if that is not possible, return them as a list."""
        array = as_array(values)
        if array is None:
            return encode_genes(values)
        name = f"{len(self.arrays)}.npy"
        self.arrays[name] = array
        return name


@dataclass(frozen=True)
class Decoder:
    """Reverses `Encoder`. `create_individual` makes an individual of the user's class, which is then overwritten."""

    arrays: dict[str, np.ndarray]
    create_individual: Callable[[], Individual]
    genes: GeneDecoder

    def decode(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.decode(item) for item in value]
        if not isinstance(value, dict):
            return value
        if "$array" in value:
            return self.arrays[value["$array"]]
        if "$genes" in value:
            return self._decode_individual(value)
        return {name: self.decode(item) for name, item in value.items()}

    def _decode_individual(self, encoded: dict[str, Any]) -> Individual:
        individual = self._individual_with_genes(encoded)
        individual.fitness.wvalues = tuple(encoded["wvalues"])
        if "violation" in encoded:
            individual.fitness.violation = encoded["violation"]
        for name, attribute in encoded.get("attributes", {}).items():
            if "$item" in attribute:
                value = self.genes.decode(attribute["$item"])
            else:
                value = self._fill(getattr(individual, name, None), attribute["$genes"])
            setattr(individual, name, value)
        return individual

    def _individual_with_genes(self, encoded: dict[str, Any]) -> Individual:
        weights = encoded["weights"]
        if encoded["genome"]:
            genes = self.arrays[encoded["$genes"]]
            return Genome(genes, tuple(weights), genes.dtype)
        individual = self._fill(self.create_individual(), encoded["$genes"])
        if list(individual.fitness.weights) != weights:
            raise InputError(
                f"The checkpoint's fitness has the weights {weights}, but the toolbox's has "
                f"{list(individual.fitness.weights)}. Resume with the toolbox that the run was started with."
            )
        return individual

    def _fill(self, sequence: Any, encoded: str | list[Any]) -> Any:
        """Overwrite a sequence with the stored values, so that it keeps its class. If it is None, make a new one."""
        if isinstance(encoded, str):
            array = self.arrays[encoded]
            return array.copy() if sequence is None else set_genes(sequence, array)
        if sequence is None:
            sequence = []
        # A GP tree's own `__setitem__` would refuse to replace the whole tree.
        list.__setitem__(sequence, slice(None), self.genes.decode_all(encoded))
        return sequence


def comparable(encoded: Any, arrays: dict[str, np.ndarray]) -> Any:
    """Return a form of an encoded value that can be compared with `==` to that of a value from another file.

    Arrays are represented by their content instead of their names. The fitness values of individuals are left out.
    """

    def resolve(mapping: dict[str, Any]) -> dict[str, Any]:
        if "$genes" in mapping:
            mapping = {key: value for key, value in mapping.items() if key not in _EVALUATION_KEYS}
        for key in ("$array", "$genes"):
            name = mapping.get(key)
            if isinstance(name, str) and name in arrays:
                mapping[key] = (arrays[name].dtype.str, arrays[name].shape, arrays[name].tobytes())
        return mapping

    # The round trip turns keys into strings, as saving does. NaN becomes a string too, so that it equals itself.
    return json.loads(json.dumps(encoded), object_hook=resolve, parse_constant=str)


def _encode_scalar(value: Any) -> str | int | float | None:
    if isinstance(value, np.generic):
        value = value.item()
    if not isinstance(value, str | int | float | None):
        raise InputError(
            f"A checkpoint can store lists, dictionaries, numbers, text and arrays, but not {type(value).__name__}."
        )
    return value
