"""Find communities in networks by evolution. The everyday names are here, and are imported when first used."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .algorithms import detect
    from .anndata_host import cluster
    from .problems import load_network, score
    from .sklearn_host import CommunityClustering as CommunityClustering

    __version__: str

__all__ = ["cluster", "detect", "load_network", "score"]  # And `CommunityClustering`, which needs scikit-learn.
_HOMES = {"detect": "algorithms", "load_network": "problems", "score": "problems", "cluster": "anndata_host"}


def _find(name: str) -> Any:
    if name == "__version__":
        return import_module("importlib.metadata").version("evocom")
    if name == "CommunityClustering":
        return import_module("evocom.sklearn_host").CommunityClustering
    if name not in _HOMES:
        raise AttributeError(f"module 'evocom' has no attribute {name!r}")
    return getattr(import_module(f"evocom.{_HOMES[name]}"), name)


if not TYPE_CHECKING:  # A checker would take any name for found.
    __getattr__ = _find


def __dir__() -> list[str]:
    return [
        *__all__,
        "__version__",
        *["CommunityClustering"] * bool(import_module("importlib.util").find_spec("sklearn")),
    ]
