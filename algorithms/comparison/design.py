"""From the networks and algorithms of a comparison to a search for each pair of them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ...framework.errors import InputError
from ...framework.parameters.keywords import declares
from ...problems.inputs import Inputs
from ..pipeline.neighbours import resolve_neighbours
from ..pipeline.options import Execution
from ..pipeline.request import Request, has_parameter
from ..pipeline.search import Search
from .runs import Cell


@dataclass(frozen=True)
class Variant:
    """An algorithm with settings of its own. `keywords` are those of `detect`, including `algorithm`."""

    label: str
    keywords: Mapping[str, Any]

    def __post_init__(self) -> None:
        _refuse_global_settings(self.keywords, self.label)


@dataclass(frozen=True)
class Dataset:
    """A network, as anything that `load_network` takes, with its name in the table and its known communities."""

    name: str
    graph: Any
    truth: Any = None


def prepare_searches(
    datasets: Sequence[Dataset], variants: Sequence[Variant], shared: Mapping[str, Any]
) -> dict[Cell, Search | InputError]:
    """Prepare the search that `detect` would run, for each dataset and variant.

    A variant that suits only some of the networks gets an error in the other cells. One that suits none is refused.
    """
    _refuse_global_settings(shared, "--set")
    searches: dict[Cell, Search | InputError] = {}
    for dataset in datasets:
        loaded: dict[str, Inputs] = {}
        for variant, keywords in zip(variants, _keywords_of_variants(dataset, variants, shared)):
            request = Request.parse(dataset.graph, keywords | {"truth": dataset.truth})
            if request.selection.stability:
                raise InputError("stability describes the communities of one run, so compare does not take it.")
            how_to_load = repr([request.reading, request.partitions])
            if how_to_load not in loaded:
                loaded[how_to_load] = request.load()
            try:
                searches[dataset.name, variant.label] = Search.prepare(request, loaded[how_to_load])
            except InputError as error:
                searches[dataset.name, variant.label] = error
    for variant in variants:
        _refuse_if_all_failed([searches[dataset.name, variant.label] for dataset in datasets])
    return searches


def _refuse_if_all_failed(searches: Sequence[Search | InputError]) -> None:
    errors = [search for search in searches if isinstance(search, InputError)]
    if len(errors) == len(searches):
        raise errors[0]


def _refuse_global_settings(keywords: Mapping[str, Any], origin: str) -> None:
    """The comparison decides the seeds, the truth and the execution of all its runs."""
    for name in keywords:
        if name in ("seed", "truth") or declares([Execution], name):
            raise InputError(f"In a comparison, {name} cannot be given by {origin}.")


def _keywords_of_variants(
    dataset: Dataset, variants: Sequence[Variant], shared: Mapping[str, Any]
) -> list[dict[str, Any]]:
    """Give each shared parameter to the variants that have it. Any other shared setting goes to all of them."""
    keywords = [{"problem": shared.get("problem"), **variant.keywords} for variant in variants]
    if "neighbours" in shared and any(has_parameter(own, "neighbours") for own in keywords):
        shared = resolve_neighbours(dataset.graph, shared)
    for name, value in shared.items():
        for own in [own for own in keywords if has_parameter(own, name)] or keywords:
            own.setdefault(name, value)
    return keywords
