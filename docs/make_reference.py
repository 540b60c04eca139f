"""Write the pages that derive from declarations: options.md and capabilities.md. `make reference` runs this."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from evocom.algorithms.pipeline.options import ALL_OPTIONS, CommonParameters
from evocom.algorithms.recipes import RECIPES
from evocom.cli.settings import flag_of
from evocom.framework.parameters.declaration import Declaration, declared
from evocom.problems.features import Feature
from evocom.problems.objectives import PROBLEMS

NOTE = "<!-- `make reference` generates this page. To change it, change the declarations in the source. -->"


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---" for _ in header], *rows]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def option_row(declaration: Declaration, has_default: bool) -> list[str]:
    keywords = ", ".join(f"`{name}`" for name in (declaration.name, *declaration.aliases))
    meaning = declaration.help
    if declaration.choices:
        meaning += " One of: " + ", ".join(f"`{choice}`" for choice in declaration.choices) + "."
    if has_default and declaration.default not in (None, False, ()):
        meaning += f" Default: {declaration.default}."
    return [keywords, command_line_form(declaration), meaning]


def command_line_form(declaration: Declaration) -> str:
    flag = declaration.flag
    if flag is None:
        return ""
    first = " ".join(filter(None, [flag_of(declaration), flag.metavar]))
    return ", ".join(f"`{form}`" for form in (first, flag.short, flag.negative, *flag.other_spellings) if form)


def options_page() -> str:
    rows_by_title: dict[str, list[list[str]]] = {}
    for group in ALL_OPTIONS:
        rows = [option_row(declaration, group is not CommonParameters) for declaration in declared(group).values()]
        rows_by_title.setdefault(group.title, []).extend(rows)
    parts = [
        NOTE,
        "# Options",
        "These are the keywords of `detect`, and the options of `evocom run`. A keyword that has no flag is given\n"
        "as `--set NAME=VALUE`. An algorithm may have other defaults, and has further parameters of its own:\n"
        "`evocom list NAME` shows both.",
    ]
    for title, rows in rows_by_title.items():
        parts += [f"## {title}", table(["Keyword", "Flag", "Meaning"], rows)]
    return "\n\n".join(parts) + "\n"


def capabilities_page() -> str:
    features = [feature.value.capitalize() for feature in Feature]

    def marks(supported: frozenset[Feature]) -> list[str]:
        return ["yes" if feature in supported else "" for feature in Feature]

    algorithms = [[f"`{name}`", f"`{recipe.problem}`", *marks(recipe.supports)] for name, recipe in RECIPES.items()]
    problems = [[f"`{name}`", *marks(problem.supports)] for name, problem in PROBLEMS.items()]
    only_bipartite = ", ".join(f"`{name}`" for name, recipe in RECIPES.items() if recipe.bipartite)
    parts = [
        NOTE,
        "# What each algorithm and problem supports",
        "A combination that is not supported is refused before the search, with a list of those that are. Layers are\n"
        "the exception: a problem that does not support them sees the sum of their edges, and gives a notice.",
        "Every algorithm can add `--overlap` to its result. Overlap, constraints and time slices exclude one another.",
        "## Algorithms",
        f"Each is shown with its default problem. {only_bipartite} takes bipartite networks only.",
        table(["Algorithm", "Problem", *features], algorithms),
        "## Problems",
        "Constraints, time slices and updates also need an algorithm that supports them.",
        table(["Problem", *features], problems),
    ]
    return "\n\n".join(parts) + "\n"


PAGES = {"options.md": options_page, "capabilities.md": capabilities_page}

if __name__ == "__main__":
    for file_name, make_page in PAGES.items():
        Path(__file__).with_name(file_name).write_text(make_page(), encoding="utf-8")
