"""The options that describe a run. They are generated from their declarations, and reach a command as one mapping."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeVar

import click

from ..algorithms.pipeline.options import ALL_OPTIONS
from ..framework.parameters.declaration import Declaration, OptionGroup, declared

F = TypeVar("F", bound=Callable[..., Any])
Settings = dict[str, Any]

_OTHER_OPTIONS = "Other options"
# `--set` takes parameters. These are arguments or options of the command itself.
_NOT_PARAMETERS = ("graph", "model", "algorithm", "problem", "seed", "truth", "callbacks", "progress")


class GroupedOption(click.Option):
    """An option that `--help` shows under a heading."""

    def __init__(self, *arguments: Any, group: str = _OTHER_OPTIONS, **keywords: Any) -> None:
        super().__init__(*arguments, **keywords)
        self.group = group

    def get_help_extra(self, ctx: click.Context) -> Any:
        """Leave out click's notation for a range, such as [x>=0]."""
        return {name: text for name, text in super().get_help_extra(ctx).items() if name != "range"}


class SettingOption(GroupedOption):
    """An option whose value goes into the command's `settings`."""

    def as_settings(self, value: Any) -> Settings:
        return {} if value is None else {str(self.name): value}


class PairsOption(SettingOption):
    """A repeatable option of the form NAME=VALUE. `prefix` is put before each name."""

    def __init__(self, *arguments: Any, prefix: str = "", **keywords: Any) -> None:
        super().__init__(*arguments, multiple=True, **keywords)
        self.prefix = prefix

    def as_settings(self, value: Any) -> Settings:
        flag = self.opts[0]
        pairs = {self.prefix + name: text for name, text in split_pairs(value, flag).items()}
        if reserved := [name for name in pairs if name in _NOT_PARAMETERS]:
            command = click.get_current_context().command_path
            raise click.UsageError(f"{reserved[0]} cannot be given with {flag}. See: {command} --help")
        return pairs


class Command(click.Command):
    """A command that gets all its `SettingOption`s as one argument `settings`, and groups its options in `--help`."""

    def invoke(self, ctx: click.Context) -> Any:
        options = [option for option in self.params if isinstance(option, SettingOption)]
        if options:
            settings: Settings = {}
            # `--set` goes first, so that a flag of the same name overrides it.
            for option in sorted(options, key=lambda option: not isinstance(option, PairsOption)):
                settings |= option.as_settings(ctx.params.pop(str(option.name)))
            ctx.params["settings"] = settings
        return super().invoke(ctx)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        rows_by_group: dict[str, list[tuple[str, str]]] = {}
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                rows_by_group.setdefault(getattr(option, "group", _OTHER_OPTIONS), []).append(row)
        for group in sorted(rows_by_group, key=lambda group: group == _OTHER_OPTIONS):
            with formatter.section(group):
                formatter.write_dl(rows_by_group[group], col_max=28)


def options_of(
    *groups: type[OptionGroup], only: Collection[str] | None = None, without: Collection[str] = ()
) -> Callable[[F], F]:
    """Return a decorator that gives a command the flags that these groups declare."""
    options = [
        _click_option(declaration, group.title)
        for group in groups
        for name, declaration in declared(group).items()
        if declaration.flag and name not in without and (only is None or name in only)
    ]
    return combined(*options)


def combined(*decorators: Callable[[F], F]) -> Callable[[F], F]:
    """Return one decorator that applies several, as if they were written above a function in this order."""

    def apply(command: F) -> F:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def split_pairs(pairs: Iterable[str], flag: str) -> dict[str, str]:
    """Parse texts of the form NAME=VALUE."""
    settings = {}
    for pair in pairs:
        name, equals, value = pair.partition("=")
        if not equals or not name.strip():
            raise click.UsageError(f"{flag} takes NAME=VALUE, not '{pair}'.")
        settings[name.strip().replace("-", "_")] = value.strip()
    return settings


def input_files(settings: Settings) -> dict[str, str]:
    """Return the settings that name a file to read."""
    return {
        name: settings[name]
        for group in ALL_OPTIONS
        for name, declaration in declared(group).items()
        if name in settings and declaration.flag and declaration.flag.metavar == "FILE"
    }


def as_words(declaration: Declaration, value: Any) -> list[str]:
    """Return the words of a command line that give a parameter this value."""
    if declaration.flag is None:
        return ["--set", f"{declaration.name}={value}"]
    if value is False and declaration.flag.negative:
        return [declaration.flag.negative]
    return [flag_of(declaration)] if value is True else [flag_of(declaration), str(value)]


def flag_of(declaration: Declaration) -> str:
    return "--" + declaration.name.replace("_", "-")


def _click_option(declaration: Declaration, group: str) -> Callable[[F], F]:
    """Build the click option. Its default is None, so that only what the user typed reaches the request."""
    flag = declaration.flag
    assert flag is not None
    long_flag = flag_of(declaration)
    if flag.negative:
        long_flag += f"/{flag.negative}"
    spellings = [*filter(None, [flag.short]), long_flag, *flag.other_spellings]
    keywords: dict[str, Any] = {"help": declaration.help}
    if declaration.types[0] is bool:
        keywords["is_flag"] = True
    else:
        keywords |= {"type": _click_type(declaration), "metavar": flag.metavar}
        if declaration.default is not None:
            keywords["help"] += f"  [default: {declaration.default}]"
    return click.option(declaration.name, *spellings, cls=SettingOption, group=group, default=None, **keywords)


def _click_type(declaration: Declaration) -> click.ParamType:
    """Bounds are left to the declaration, which checks them for Python's keywords too."""
    if declaration.choices:
        return click.Choice(list(declaration.choices))
    number_types: dict[type, click.ParamType] = {int: click.INT, float: click.FLOAT}
    return number_types.get(declaration.types[0], click.STRING)
