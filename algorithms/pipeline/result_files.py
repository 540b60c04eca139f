"""The files that hold a result: which can be written, and how its JSON is read back."""

import json
from pathlib import Path
from typing import Any, TypeVar

from ...framework.errors import InputError, warn
from ...framework.storage.files import PathLike, ensure_writable
from ...problems.io.writing.writers import WRITERS
from ..report import PICTURE_SUFFIXES, check_picture

T = TypeVar("T")

FORMAT_VERSION = 1
# The parts of the JSON that describe the best solution, and that only the network could give for another.
_ABOUT_THE_BEST = ("confidence", "changes", "profiles", "roles", "tree")


def check_output(path: PathLike) -> str:
    """Refuse a path that a result could not be saved to. Return its suffix."""
    suffix = Path(path).suffix.lower()
    known = (".json", *WRITERS, *PICTURE_SUFFIXES)
    if suffix not in known:
        raise InputError(f"Cannot write {path}: its name must end in one of {', '.join(known)}.")
    if suffix in PICTURE_SUFFIXES:
        check_picture(path)
    else:
        ensure_writable(path)
    return suffix


def read_result(path: PathLike) -> dict[str, Any]:
    """Return the JSON of a result that this or any earlier release wrote."""
    try:
        document = json.loads(Path(path).read_bytes())
        version = int(document["format_version"])
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror}.") from error
    except (ValueError, LookupError, TypeError, RecursionError) as error:
        raise InputError(
            f"{path} is damaged, or is not a result. To make one, use: evocom run NETWORK -o result.json"
        ) from error
    if version > FORMAT_VERSION:
        raise InputError(f"{path} has format {version}, and this evocom reads up to {FORMAT_VERSION}. Upgrade evocom.")
    return dict(document)


def solution_at(front: list[T], index: int) -> T:
    if not 0 <= index < len(front):
        raise InputError(f"The front has no solution {index}. Its solutions are numbered from 0 to {len(front) - 1}.")
    return front[index]


def pick_in_document(document: dict[str, Any], index: int) -> dict[str, Any]:
    """Do for a result's JSON what `Result.pick` does, as far as that is possible without the network."""
    chosen = solution_at(document["front"], index)
    if chosen == document["best"]:
        return document
    if "profiles" in document:
        warn(
            "The file describes the communities of its best solution only, so the picture of this one lacks their "
            f"profiles. To get them, repeat the run with: --seed {document['seed']} --pick {index}",
            "no-profiles",
        )
    drawing = {key: value for key, value in document["drawing"].items() if key != "verdict"}
    if "links" in drawing:
        # The first entry belongs to the best solution, and the others to the front.
        drawing["links"] = [drawing["links"][1 + index], *drawing["links"][1:]]
    kept = {key: value for key, value in document.items() if key not in _ABOUT_THE_BEST}
    return kept | {"best": chosen, "drawing": drawing}
