"""What every later release must keep. `public.txt` may gain lines, and never lose or change one."""

import ast
import importlib
import inspect
import re
import shutil
import subprocess
import sys

import pytest
from support import ROOT

from evocom.algorithms.pipeline.catalogue import catalogue, details
from evocom.cli.entry import evocom
from evocom.problems import generate

PACKAGES = ("framework", "problems", "algorithms", "cli")
PROMISED = (ROOT / "tests/public.txt").read_text().splitlines()
MADE_BY_US = (
    "InputError",
    "Notice",
    "Network",
    "Outcome",
    "Result",
    "Solution",
    "Work",
)  # Their constructors are not public.
PROBLEMS = ("Modularity", "CPM", "CommunityScore", "IntraInter", "SignedSimilarity", "HybridSimilarity")
MEMBERS = {
    "Outcome": "best front population seed generations evaluations seconds stopped_by logbook",
    "Notice": "code",
    "Run": "step finish outcome interrupt save logbook progress",
    "Strategy": "start step members describe welcome objectives needs finished converges",
    "Work": "create clone vary evaluate merit initial has call rng seeded map",
    "Network": "nodes sources targets weights neighbours directed signed bipartite side node_data",
    "Solution": "communities membership modularity objectives bits_saved level truth labels names slices",
    "Result": "algorithm problem seed parameters network best front generations evaluations seconds stopped_by "
    "history confidence pick to_dict save plot levels profiles changes to_frame tree",
    "CommunityClustering": "fit predict",
    **dict.fromkeys(PROBLEMS, "network objectives"),
    **dict.fromkeys(("Labels", "Locus", "Permutation"), "problem toolbox individual communities"),
    "Representation": "problem name dtype decode encode length fault toolbox individual communities",
}


def spelt(name, thing):
    """With its arguments, and the star from which they must be named."""
    if not callable(thing):
        return name
    bare = [
        each.replace(annotation=each.empty, default=each.empty) for each in inspect.signature(thing).parameters.values()
    ]
    return f"{name}{inspect.Signature([each for each in bare if each.name != 'self'])}"


def exported():
    top = importlib.import_module("evocom")
    yield from (("evocom", name, getattr(top, name)) for name in (*top.__all__, "CommunityClustering"))
    for package in PACKAGES:
        module = importlib.import_module(f"evocom.{package}")
        yield from ((package, name, getattr(module, name)) for name in module.__all__)


def surface():
    for package, name, thing in exported():
        yield f"{package}.{name}" if name in MADE_BY_US else spelt(f"{package}.{name}", thing)
        for member in MEMBERS.get(name, "").split():
            assert member in {*dir(thing), *getattr(thing, "__dataclass_fields__", ())}, (name, member)
            yield spelt(f"{package}.{name}.{member}", getattr(thing, member, None))
    for name, command in evocom.commands.items():
        yield f"evocom {name} " + " ".join(flag for each in command.params for flag in each.opts + each.secondary_opts)


def named():
    """What `evocom list` shows, each with the parameters that `--set` takes for it."""
    for section, entries in (catalogue() | {"options": [{"name": "reading"}]}).items():
        for entry in entries:
            settable = section in ("algorithms", "problems", "representations", "generators", "options")
            declared = details(entry["name"])["parameters"] if settable else []
            parameters = [name for each in declared for name in (each["name"], *each["aliases"])]
            yield " ".join([f"{section}:", entry["name"], *entry.get("role", "").split(), *parameters])


def notice_codes():
    """The code of every notice in the source. A notice that passes on another's code has no literal one."""
    calls = [
        node
        for package in ("api", *PACKAGES)
        for path in (ROOT / package).rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", None) in ("warn", "Notice")
    ]
    codes = [[*call.args, *(keyword.value for keyword in call.keywords)][1] for call in calls]
    return sorted({f"notices: {code.value}" for code in codes if isinstance(code, ast.Constant)})


def parts(line):
    """A line's name, the arguments that may be given by position, and all its words."""
    name, arguments = re.fullmatch(r"(\w+: \S+|evocom \S+|[\w.]+)(.*)", line).groups()
    placed = re.findall(r"\w+", arguments.partition("*")[0]) if arguments.startswith("(") else []
    return name, placed, set(re.findall(r"\*\*|[\w-]+", re.sub(r"\*\*\w+", "**", arguments)))


def keeps(line, promise):
    (name, placed, words), (old_name, old_placed, old_words) = parts(line), parts(promise)
    return name == old_name and placed[: len(old_placed)] == old_placed and words >= old_words


def test_all_that_was_promised_is_kept():
    current = [*surface(), *named(), *notice_codes()]
    assert [promise for promise in PROMISED if not any(keeps(line, promise) for line in current)] == []


def not_yet_promised():
    return [
        line
        for line in (*surface(), *named(), *notice_codes())
        if not any(keeps(promise, line) for promise in PROMISED)
    ]


def test_all_that_is_public_is_promised():
    """In a process of its own, since other tests register more. If it fails, run `make reference`."""
    code = "import test_public; print(*test_public.not_yet_promised(), sep='\\n', end='')"
    listed = subprocess.run(
        [sys.executable, "-c", code], cwd=ROOT / "tests", capture_output=True, text=True, check=True
    )
    assert listed.stdout.splitlines() == []


def test_a_generated_network_has_what_was_promised():
    planted = generate("h13-4", seed=7)
    assert (len(planted.network), len(planted.communities), planted.seed) == (256, 16, 7)


def test_the_docs_name_all_that_is_public():
    page = (ROOT / "docs/python.md").read_text()
    for _, name, _ in exported():
        assert all(f"{word}`" in page for word in (name, *MEMBERS.get(name, "").split())), name


@pytest.mark.parametrize(("name", "thing"), [pytest.param(*each[1:], id=".".join(each[:2])) for each in exported()])
def test_a_docstring_explains_every_argument_and_has_an_example(name, thing):
    text, _, example = thing.__doc__.partition(">>>")
    arguments = () if name in MADE_BY_US else inspect.signature(thing).parameters
    explained = set(re.findall(r"\w+", " ".join(re.findall(r"^ +([\w*, ]+):", text, re.MULTILINE))))
    assert example
    assert set(arguments) <= explained


EXAMPLES = """
import dataclasses, doctest, warnings, numpy, test_public
names = {name: thing for _, name, thing in test_public.exported()}
runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
for name, thing in names.items():
    scope = names | {"dataclass": dataclasses.dataclass, "warnings": warnings, "np": numpy, "__name__": "__main__"}
    runner.run(doctest.DocTestParser().get_doctest(thing.__doc__, scope, name, None, 0))
assert runner.tries > len(names) and not runner.failures
"""


def test_the_examples_of_the_docstrings_run(tmp_path):
    """In a process of their own, since they register names."""
    code = f"import sys; sys.path.append({str(ROOT / 'tests')!r})\n{EXAMPLES}"
    done = subprocess.run([sys.executable, "-c", code], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def test_the_generated_pages_are_up_to_date(tmp_path):
    """If it fails, run `make reference`."""
    subprocess.run([sys.executable, shutil.copy(ROOT / "docs/make_reference.py", tmp_path)], check=True)
    pages = {page.name: page.read_text("utf-8") for page in tmp_path.glob("*.md")}
    assert pages == {name: (ROOT / "docs" / name).read_text("utf-8") for name in ("options.md", "capabilities.md")}


if __name__ == "__main__":
    with (ROOT / "tests/public.txt").open("a") as file:
        file.writelines(f"{line}\n" for line in not_yet_promised())
