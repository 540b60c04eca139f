"""Rebuilding a search from its checkpoint."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NoReturn

from ...framework.control.stopping import Stop
from ...framework.errors import InputError, MissingFile, Notice, UnknownName
from ...framework.parameters.declaration import declared
from ...framework.parameters.keywords import declares
from ...framework.storage.checkpoint import Checkpoint
from ...framework.storage.files import PathLike
from ...problems.inputs import Inputs, load_partitions
from ...problems.io.networks import read_quietly
from ...problems.io.partitions.options import GivenPartitions
from ...problems.io.stored_readings import StoredReading, find_stored_network
from ...problems.network import Network
from ...problems.reading_rules import rules_in_use
from .options import Execution, Method
from .plan import make_plan
from .request import Request
from .search import Search

_ONLY_STOPPING = "Only stopping rules can change."


def resume_search(path: PathLike, graph: Any, changes: Mapping[str, Any]) -> Search:
    """Return the search that continues a checkpoint, and keeps saving to it.

    `changes` may hold stopping rules, execution and reading options, `truth` and `numbered_as`, and the functions that
    the original run was given.
    """
    checkpoint = Checkpoint.open(path)
    if "request" not in checkpoint.document["context"]:
        raise InputError(f"{path} was saved by evolve(). Continue it with evolve(strategy, toolbox, resume=...).")
    context = checkpoint.restore("context", _no_individual)
    saved = context["request"]
    if graph is None and saved["network"] is None:
        raise InputError(f"The network of {path} was not read from a file. Give it again, as --network or as graph=.")
    try:
        request = _request(saved, graph, {**changes, "checkpoint": path}, path)
        inputs = _inputs(request, context, path)
        plan = make_plan(request, inputs)
    except UnknownName as error:
        if not all(declares([Stop, Execution, GivenPartitions], name) for name in changes):
            raise  # The name may be a typo among the changes.
        hint = "If it comes from a plugin, give --plugin (or problem=) again, since a checkpoint holds no code."
        raise UnknownName(f"{error} {hint}") from error
    _check_parameters(saved["parameters"], plan.parameters(), changes, path)
    return Search(request, inputs, plan, checkpoint)


def _request(saved: Mapping[str, Any], graph: Any, changes: Mapping[str, Any], path: PathLike) -> Request:
    for name in ("fixed", "initial", "update"):
        if changes.get(name) is not None:
            raise InputError(f"The {name} communities are those that {path} was saved with. {_ONLY_STOPPING}")
    if isinstance(graph, Network):
        saved = {**saved, "reading": {}}
    # None for the algorithm, the problem or the seed means that the saved one is kept.
    changes = {name: value for name, value in changes.items() if value is not None or name not in declared(Method)}
    request = Request.from_json(saved, graph, changes)
    now = request.to_json()
    for name in declared(Method):
        if now[name] != saved[name]:
            raise InputError(f"{path} was saved with the {name} {saved[name]}, not {now[name]}. Start a new run.")
    return request


def _inputs(request: Request, context: Mapping[str, Any], path: PathLike) -> Inputs:
    """Combine the communities that the checkpoint stores with those that the user gives now."""
    stored = context["inputs"]
    network = _original_network(request, context["readings"], stored["fingerprint"], path)
    inputs = Inputs.from_data(network, stored)
    if inputs.updated is not None and request.partitions.numbered_as is not None:
        raise InputError(f"{path} holds an update, which keeps the names of its earlier result. {_ONLY_STOPPING}")
    given = load_partitions(network, request.partitions)
    return replace(inputs, truth=given.truth or inputs.truth, earlier=given.earlier or inputs.earlier)


def _original_network(request: Request, readings: list[StoredReading], fingerprint: str, path: PathLike) -> Network:
    """Return the network that a checkpoint was made on, even if its input is read differently today."""
    failure = InputError(f"The network has changed since {path} was saved.")
    try:
        current = read_quietly(request.graph, request.reading)
        if current.fingerprint() == fingerprint:
            return current
    except MissingFile as error:
        raise MissingFile(f"{error} If the network has moved, give its new path as --network.") from error
    except InputError as error:
        failure = error
    original = find_stored_network(request.graph, request.reading, readings, fingerprint)
    if original is None:
        raise _with_advice(failure, request.graph, readings, path)
    message = "The network was read as it was when the checkpoint was saved. A new run reads it differently."
    return replace(original, notices=[Notice(message, "read-as-before")])


def _with_advice(failure: InputError, graph: Any, readings: list[StoredReading], path: PathLike) -> InputError:
    """Add what the user can do if the input is the same as it was, and only the readers have changed."""
    if isinstance(graph, Network) and graph.reading.path is None:
        return InputError(f"{failure} If it came from load_network, give what you passed to that function instead.")
    if all(set(reading["rules"]) == set(rules_in_use()) for reading in readings):
        return failure
    return InputError(
        f"{failure} If the input is the same as before, this version of evocom reads it differently from the release "
        f"that saved {path}. To finish the run, install that release in a separate environment, and resume it there."
    )


def _check_parameters(
    saved: Mapping[str, Any], now: Mapping[str, Any], changes: Mapping[str, Any], path: PathLike
) -> None:
    for name, value in saved.items():
        if name not in declared(Stop) and now.get(name) != value:
            raise InputError(f"{path} was saved with {name}={value}. {_ONLY_STOPPING}")
    if added := sorted((changes.keys() & now.keys()) - saved.keys() - declared(Stop).keys()):
        raise InputError(f"{path} was saved without {added[0]}. {_ONLY_STOPPING}")


def _no_individual() -> NoReturn:
    raise ValueError("it holds an individual where there should be none")
