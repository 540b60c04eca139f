"""Checkpoints: a ZIP archive of one JSON document and NumPy arrays. Opening one never runs code."""

import array
import json
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .errors import InputError
from .files import PathLike, replacing
from .genome import Genome, Individual, assign

FORMAT_VERSION = 1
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

    def restore(self, key: str, blank: Callable[[], Individual]) -> Any:
        """One part of the document as plain data. `blank` makes an individual of the user's own class."""
        try:
            return self._decode(self.document[key], blank)
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{self.path} is damaged: its {key} cannot be read ({error}).") from error

    def _decode(self, value: Any, blank: Callable[[], Individual]) -> Any:
        if isinstance(value, list):
            return [self._decode(each, blank) for each in value]
        if not isinstance(value, dict):
            return value
        if "$array" in value:
            return self.arrays[value["$array"]]
        if "$genes" in value:
            genes = self.arrays[value["$genes"]]
            weights = tuple(value["weights"])
            individual = Genome(genes, weights, genes.dtype) if value["genome"] else assign(blank(), genes)
            individual.fitness.wvalues = tuple(value["wvalues"])
            return individual
        return {name: self._decode(each, blank) for name, each in value.items()}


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
        fitness = value.fitness
        return {
            "$genes": _store(value, arrays),
            "genome": isinstance(value, Genome),
            "weights": list(fitness.weights),
            "wvalues": list(fitness.wvalues),
        }
    if isinstance(value, np.ndarray):
        return {"$array": _store(value, arrays)}
    if isinstance(value, dict):
        return {name: _encode(each, arrays) for name, each in value.items()}
    if isinstance(value, list | tuple):
        return [_encode(each, arrays) for each in value]
    return value.item() if isinstance(value, np.generic) else value


def _store(values: Any, arrays: dict[str, np.ndarray]) -> str:
    content = np.asarray(values) if isinstance(values, np.ndarray | list | array.array) else None
    if content is None or content.dtype.hasobject:
        raise InputError(f"A checkpoint holds genomes that are sequences of numbers, not {type(values).__name__}.")
    name = f"{len(arrays)}.npy"
    arrays[name] = content
    return name
