"""The command group, and the translation of every failure into one message and an exit status."""

import gc
import os
import signal
import sys
import traceback
import warnings
from collections.abc import Sequence
from difflib import get_close_matches
from typing import Any, NoReturn

import click

from .commands import compare, generate, info, listing, report, resume, run, score
from .launch import join_mpi
from .output.terminal import INTERRUPTED, notice, say


class _Commands(click.Group):
    """Lists the commands in the order in which they were added, and suggests one for a mistyped name."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)

    def resolve_command(self, ctx: click.Context, args: list[str]) -> Any:
        if args[0] not in self.commands and not args[0].startswith("-"):
            nearest = get_close_matches(args[0], self.commands, n=1) or [f"run {args[0]}"]
            raise click.UsageError(f"There is no command '{args[0]}'. Did you mean '{nearest[0]}'?")
        return super().resolve_command(ctx, args)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="evocom", prog_name="evocom")
def evocom() -> None:
    """Find communities in networks by evolution. Start with: evocom run karate"""


for _command in (
    run.run,
    resume.resume,
    score.score,
    info.info,
    listing.list_names,
    generate.generate,
    compare.compare,
    report.report,
):
    evocom.add_command(_command)


def main(arguments: Sequence[str] | None = None) -> NoReturn:
    """Run the command line, and exit with its status.

    Args:
        arguments: The words after `evocom`; by default the program's own.

    >>> main(["--version"])
    Traceback (most recent call last):
    SystemExit: 0
    """
    gc.set_threshold(200_000)  # Importing numba makes many objects that are not garbage.
    status = status_of(list(sys.argv[1:] if arguments is None else arguments))
    if status and (executors := sys.modules.get("evocom.framework.executors")):
        executors.set_worker_exit_status(status)
    gc.freeze()  # Skips a last garbage collection of those objects at exit.
    sys.exit(status)


def status_of(arguments: list[str]) -> int:
    """Run the command line in this process, and return its exit status."""
    if hasattr(signal, "SIGUSR1"):
        signal.signal(signal.SIGUSR1, signal.SIG_IGN)  # It asks for a checkpoint, but may come before the search.
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: notice(str(message))
            join_mpi(arguments)
            status = evocom.main(arguments, "evocom", standalone_mode=False, obj=arguments)
        sys.stdout.flush()
        return status if isinstance(status, int) else 0
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return 2
    except click.ClickException as error:
        say(f"Error: {error.format_message()}")
        return 2
    except (KeyboardInterrupt, click.Abort):
        say("Interrupted.")
        return INTERRUPTED
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except Exception as error:
        return _explain(error)


def _explain(error: Exception) -> int:
    """Print one line about the error. The exit status is 2 for bad input, and 1 for anything else."""
    from ..framework.errors import InputError, ReaderBug, WorkerLost

    if os.environ.get("EVOCOM_TRACEBACK"):
        traceback.print_exception(error)
    if isinstance(error, InputError | ReaderBug | WorkerLost):
        say(f"Error: {error}")
        return 2 if isinstance(error, InputError) else 1
    if isinstance(error, OSError) and error.strerror:
        say(f"Error: {error.strerror}.")
        return 1
    say(f"Error: {type(error).__name__}: {error}{_origin(error)}. Set EVOCOM_TRACEBACK=1 for the details.")
    return 1


def _origin(error: Exception) -> str:
    """Return the file and line that raised the error. If that was on a worker, its traceback is in the notes."""
    trace = "".join([*traceback.format_tb(error.__traceback__), *getattr(error, "__notes__", [])])
    places = [line.strip() for line in trace.splitlines() if line.lstrip().startswith('File "')]
    if not places:
        return ""
    return f" ({places[-1]})".replace('File "<dynamic-code>", ', "")
