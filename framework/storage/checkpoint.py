"""Checkpoint files: a ZIP archive with one JSON document and NumPy arrays. Opening one never runs code."""

import json
import zipfile
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..errors import InputError, warn
from ..individuals.genome import Individual
from .encoding import Decoder, Encoder, comparable
from .files import PathLike, atomic_write
from .migrations import FORMAT_VERSION, upgrade
from .stored_genes import GeneDecoder

_DOCUMENT_NAME = "checkpoint.json"
_REQUIRED_KEYS = frozenset({"seed", "strategy", "stop", "history", "state", "context"})


@dataclass(frozen=True)
class Checkpoint:
    """A saved run.

    Attributes:
        path: The file that it was read from.
        document: The JSON document. Its arrays and individuals are still encoded; `restore` decodes them.
        arrays: The arrays that the document refers to, by name.
    """

    path: PathLike
    document: dict[str, Any]
    arrays: dict[str, np.ndarray]

    @classmethod
    def open(cls, path: PathLike) -> "Checkpoint":
        """Read a checkpoint. Raises `InputError` if the file is missing, damaged or of a newer format."""
        try:
            with zipfile.ZipFile(path) as archive:
                return cls(path, _read_document(archive, path), _read_arrays(archive))
        except InputError:
            raise
        except (FileNotFoundError, IsADirectoryError, PermissionError) as error:
            raise InputError(f"Cannot read the checkpoint {path}: {error.strerror}.") from error
        except Exception as error:  # zipfile, zlib, json and NumPy each raise their own errors for a damaged file.
            raise InputError(f"{path} is damaged, or is not a checkpoint of evocom ({error}).") from error

    def restore(self, key: str, create_individual: Callable[[], Individual], toolbox: Any = None) -> Any:
        """Decode one part of the document.

        Args:
            key: The name of the part, such as "state".
            create_individual: Makes an individual of the user's class, whose genes are then overwritten.
            toolbox: The source of the primitive sets, if the individuals are GP trees.
        """
        try:
            return Decoder(self.arrays, create_individual, GeneDecoder(toolbox)).decode(self.document[key])
        except InputError:
            raise
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{self.path} is damaged: its {key} cannot be read ({error}).") from error

    def holds(self, key: str, value: Any) -> bool:
        """Whether a part of the document equals a value. Individuals are compared without their fitness values."""
        if key not in self.document:
            return False
        encoder = Encoder()
        encoded = encoder.encode(value)
        return bool(comparable(encoded, encoder.arrays) == comparable(self.document[key], self.arrays))


def save(path: PathLike, document: dict[str, Any]) -> None:
    """Write a checkpoint atomically, so that a killed process or a full disk leaves the previous one intact."""
    encoder = Encoder()
    text = json.dumps({"format_version": FORMAT_VERSION} | encoder.encode(document))
    with atomic_write(path) as stream, zipfile.ZipFile(stream, "w") as archive:
        archive.writestr(_DOCUMENT_NAME, text)
        for name, array in encoder.arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                np.lib.format.write_array(member, array, allow_pickle=False)


def check_storable(individual: Individual, toolbox: Any) -> None:
    """Raise `InputError` if an individual cannot be saved and restored. Warn of attributes that would be lost."""
    encoded = Encoder().encode(individual)
    if isinstance(encoded["$genes"], list):
        GeneDecoder(toolbox).decode_all(encoded["$genes"])
    stored_attributes = {"fitness", *encoded.get("attributes", ())}
    for name in getattr(individual, "__dict__", {}):
        if name not in stored_attributes:
            warn(
                f"A checkpoint cannot store the attribute '{name}' of the individuals. "
                "In a resumed run it will have the value that it has in a new individual.",
                "attribute-not-saved",
            )


def _read_document(archive: zipfile.ZipFile, path: PathLike) -> dict[str, Any]:
    document: dict[str, Any] = json.loads(archive.read(_DOCUMENT_NAME))
    version = document["format_version"]
    if version > FORMAT_VERSION:
        raise InputError(
            f"{path} is a checkpoint of format {version}, but this version of evocom reads only up to format "
            f"{FORMAT_VERSION}. Upgrade evocom."
        )
    missing = _REQUIRED_KEYS - document.keys()
    if missing:
        raise ValueError(f"it lacks {', '.join(sorted(missing))}")
    return upgrade(document)


def _read_arrays(archive: zipfile.ZipFile) -> dict[str, np.ndarray]:
    damaged = archive.testzip()
    if damaged is not None:
        raise ValueError(f"{damaged} fails its checksum")
    return {
        name: np.lib.format.read_array(archive.open(name), allow_pickle=False)
        for name in archive.namelist()
        if name != _DOCUMENT_NAME
    }
