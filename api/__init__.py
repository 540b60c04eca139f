"""Find communities in networks by evolution.

The most common names are here. Each is imported when it is first used, so `import evocom` is quick.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .algorithms import detect
    from .anndata_host import cluster
    from .graspologic_host import hierarchical_leiden
    from .problems import load_network, score
    from .sklearn_host import CommunityClustering as CommunityClustering

    __version__: str

# `CommunityClustering` is public too. It is left out so that `from evocom import *` works without scikit-learn.
__all__ = ["cluster", "detect", "hierarchical_leiden", "load_network", "score"]

_SUBPACKAGES = ("algorithms", "framework", "problems")
_MODULE_OF = {
    "CommunityClustering": "sklearn_host",
    "cluster": "anndata_host",
    "detect": "algorithms",
    "hierarchical_leiden": "graspologic_host",
    "load_network": "problems",
    "score": "problems",
}


def _import_name(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("evocom")
    if name in _SUBPACKAGES:
        return import_module(f"evocom.{name}")
    if name not in _MODULE_OF:
        raise AttributeError(f"module 'evocom' has no attribute {name!r}")
    return getattr(import_module(f"evocom.{_MODULE_OF[name]}"), name)


if not TYPE_CHECKING:  # A type checker that saw `__getattr__` would accept any misspelt name.
    __getattr__ = _import_name


def __dir__() -> list[str]:
    names = [*__all__, "__version__"]
    if find_spec("sklearn"):
        names.append("CommunityClustering")
    return names
