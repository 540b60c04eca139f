"""Find the reading options that the user set, but that have no effect on the input."""

from collections.abc import Mapping

from ....framework.errors import Notice
from ..options import ReadOptions
from .registry import FORMATS, TABLE_OPTIONS

_SAMPLE_OPTIONS = ("standardise", "set_aside")
# All other reading options apply to every input.
_FORMAT_SPECIFIC_OPTIONS = (*TABLE_OPTIONS, "sheet", "member", *_SAMPLE_OPTIONS)

_PYTHON_OBJECT = "a Python object"
# The options that are used by the inputs that are not files.
_OPTIONS_OF_OBJECTS = {_PYTHON_OBJECT: (), "built in": (), "data frame": ("weight", "columns")}
# Some steps of reading are shared by several formats. Each records a key in `reading`, and uses these options.
_OPTIONS_OF_STEPS = {"weights": ("weight",), "sheet": ("sheet",), "member": ("member",), "features": _SAMPLE_OPTIONS}


def unused_options(options: ReadOptions, reading: Mapping[str, str]) -> list[Notice]:
    """Return a notice for each option that was set and has no effect. `reading` records how the input was read."""
    kind = reading.get("format", _PYTHON_OBJECT)
    used = _used_options(kind, reading)
    notices = []
    for name in _FORMAT_SPECIFIC_OPTIONS:
        if name not in used and getattr(options, name) != getattr(ReadOptions, name):
            flag = "--" + name.replace("_", "-")
            notices.append(Notice(f"{flag} is not used: it does not apply to this input ({kind}).", "unused-option"))
    return notices


def _used_options(kind: str, reading: Mapping[str, str]) -> set[str]:
    used = set(_declared_options(kind))
    for key, step_options in _OPTIONS_OF_STEPS.items():
        if key in reading:
            used.update(step_options)
    if "features" in reading:  # A table of samples has neither endpoints nor weights.
        used -= {"weight", "columns"}
    return used


def _declared_options(kind: str) -> tuple[str, ...]:
    if kind in FORMATS:
        return FORMATS[kind].options
    # If it is not an object either, the reader has recorded a variant of its format, such as "xlsx, edgelist".
    return _OPTIONS_OF_OBJECTS.get(kind, TABLE_OPTIONS)
