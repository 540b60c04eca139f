"""Readers of network files, with one module for each format.

To add a format, put a module in this folder that calls `FORMATS.add(name, Format(read, recognise))`. Every module
here is imported automatically, so no other file needs an edit. `tgf.py` is a short example.
"""

import importlib
import pkgutil

from .detection import detect_format, read_network
from .option_usage import unused_options
from .registry import FORMATS, Format, Stage

__all__ = ["FORMATS", "Format", "Stage", "detect_format", "read_network", "unused_options"]

for _module in pkgutil.iter_modules(__path__):
    importlib.import_module(f"{__name__}.{_module.name}")
FORMATS.reserve_names()
