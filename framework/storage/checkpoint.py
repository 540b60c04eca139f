"""Checkpoints: a ZIP archive of one JSON document and NumPy arrays. Opening one never runs code."""

import json
import zipfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, warn
from ..individuals.feasibility import violation_of
from ..individuals.genome import Genome, Individual, assign
from .files import PathLike, replacing
from .stored_genes import ItemReader, as_array, as_items

FORMAT_VERSION = 2  # It only adds to format 1: genes that no array holds, and attributes.
_DOCUMENT = "checkpoint.json"


@dataclass(frozen=True)
class Checkpoint:
    """A run as it was saved. Its individuals are still arrays, until `state` rebuilds them."""

    path: PathLike
    document: dict[str, Any]
    arrays: dict[str, np.ndarray]

    @classmethod
    def open(cls, path: PathLike) -> "Checkpoint":
        try:
            with zipfile.ZipFile(path) as archive:
                document = json.loads(archive.read(_DOCUMENT))
                version = document["format_version"]
                if version > FORMAT_VERSION:
                    raise InputError(
                        f"{path} is a checkpoint of format {version}, and this evocom reads up to format "
                        f"{FORMAT_VERSION}. Upgrade evocom."
                    )
                if (damaged := archive.testzip()) is not None:
                    raise ValueError(f"{damaged} fails its checksum")
                arrays = {
                    name: np.lib.format.read_array(archive.open(name), allow_pickle=False)
                    for name in archive.namelist()
                    if name != _DOCUMENT
                }
            if missing := {"seed", "strategy", "stop", "history", "state", "context"} - set(document):
                raise ValueError(f"it lacks {', '.join(sorted(missing))}")
        except InputError:
            raise
        except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
            raise InputError(f"Cannot read the checkpoint {path}: {error.strerror}.") from error
        except Exception as error:  # zipfile, zlib, json and NumPy each have their own for damage.
            raise InputError(f"{path} is damaged, or is no checkpoint of evocom ({error}).") from error
        return cls(path, document, arrays)

    def restore(self, key: str, blank: Callable[[], Individual], toolbox: Any = None) -> Any:
        """One part of the document as plain data. `blank` makes an individual of the user's own class."""
        try:
            return _Decoder(self.arrays, blank, ItemReader(toolbox)).decode(self.document[key])
        except InputError:
            raise
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{self.path} is damaged: its {key} cannot be read ({error}).") from error


@dataclass(frozen=True)
class _Decoder:
    arrays: dict[str, np.ndarray]
    blank: Callable[[], Individual]
    items: ItemReader

    def decode(self, value: Any) -> Any:
        if isinstance(value, list):
            return [self.decode(each) for each in value]
        if not isinstance(value, dict):
            return value
        if "$array" in value:
            return self.arrays[value["$array"]]
        if "$genes" in value:
            return self._individual(value)
        return {name: self.decode(each) for name, each in value.items()}

    def _individual(self, value: dict[str, Any]) -> Individual:
        stored = value["$genes"]
        if value["genome"]:
            individual: Individual = Genome(self.arrays[stored], tuple(value["weights"]), self.arrays[stored].dtype)
        else:
            individual = self._filled(self.blank(), stored)
            if list(individual.fitness.weights) != value["weights"]:
                raise InputError(
                    f"The checkpoint's fitness has the weights {value['weights']}, and the toolbox's others."
                )
        individual.fitness.wvalues = tuple(value["wvalues"])
        if "violation" in value:
            individual.fitness.violation = value["violation"]
        for name, each in value.get("attributes", {}).items():
            plain = "$item" in each
            made = (
                self.items.gene(each["$item"])
                if plain
                else self._filled(getattr(individual, name, None), each["$genes"])
            )
            setattr(individual, name, made)
        return individual

    def _filled(self, sequence: Any, stored: str | list[Any]) -> Any:
        if isinstance(stored, str):
            return self.arrays[stored].copy() if sequence is None else assign(sequence, self.arrays[stored])
        sequence = [] if sequence is None else sequence
        list.__setitem__(sequence, slice(None), list(map(self.items.gene, stored)))  # A tree's own would object.
        return sequence


def check_storable(individual: Individual, toolbox: Any) -> None:
    """Refuse now a genome that could not be saved or restored later."""
    stored = _encode(individual, {})
    if isinstance(stored["$genes"], list):
        list(map(ItemReader(toolbox).gene, stored["$genes"]))
    for name in getattr(individual, "__dict__", {}).keys() - {"fitness", *stored.get("attributes", ())}:
        warn(f"A checkpoint cannot hold the individuals' attribute '{name}'. It will be as in a new individual.")


def save(path: PathLike, document: dict[str, Any]) -> None:
    """Replace the checkpoint in one step, so that a kill or a full disk leaves the last good one."""
    arrays: dict[str, np.ndarray] = {}
    text = json.dumps({"format_version": FORMAT_VERSION} | _encode(document, arrays))
    with replacing(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(_DOCUMENT, text)
        for name, content in arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                np.lib.format.write_array(member, content, allow_pickle=False)


def _encode(value: Any, arrays: dict[str, np.ndarray]) -> Any:
    if hasattr(value, "fitness"):
        fitness, attributes = value.fitness, _attributes(value, arrays)
        return (
            {
                "$genes": _genes(value, arrays),
                "genome": isinstance(value, Genome),
                "weights": list(fitness.weights),
                "wvalues": list(fitness.wvalues),
            }
            | ({"violation": violation} if (violation := violation_of(value)) else {})
            | ({"attributes": attributes} if attributes else {})
        )
    if isinstance(value, np.ndarray) and not value.dtype.hasobject:
        return {"$array": _genes(value, arrays)}
    if isinstance(value, dict):
        return {name: _encode(each, arrays) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_encode(each, arrays) for each in value]
    value = value.item() if isinstance(value, np.generic) else value
    if not isinstance(value, str | int | float | None):
        raise InputError(
            f"A checkpoint holds lists, dictionaries, numbers, text and arrays, not {type(value).__name__}."
        )
    return value


def _attributes(individual: Individual, arrays: dict[str, np.ndarray]) -> dict[str, Any]:
    """What it carries beside its genes, such as an evolution strategy's step sizes."""
    stored = {}
    for name, value in getattr(individual, "__dict__", {}).items():
        if name != "fitness":
            with suppress(InputError):
                sequence = isinstance(value, list) or as_array(value) is not None
                stored[name] = {"$genes": _genes(value, arrays)} if sequence else {"$item": as_items([value])[0]}
    return stored


def _genes(values: Any, arrays: dict[str, np.ndarray]) -> str | list[Any]:
    """The name of their array, or the genes themselves."""
    if (content := as_array(values)) is None:
        return as_items(values)
    name = f"{len(arrays)}.npy"
    arrays[name] = content
    return name
