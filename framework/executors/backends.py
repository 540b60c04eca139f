"""The table of built-in back ends. It imports no NumPy, so that the command line can list them quickly.

To add a back end, write a module in this folder with a function `create_executor(workers)`, and add a line here.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Backend:
    """A built-in back end.

    Attributes:
        module: The module in this folder that implements it. It is imported only when the back end is chosen.
        takes_workers: Whether the `workers` option applies to it.
        multiprocess: Whether it runs the work in other processes.
        has_launcher: Whether another program, such as `mpiexec`, starts those processes.
    """

    module: str
    takes_workers: bool = True
    multiprocess: bool = False
    has_launcher: bool = False


BACKENDS = {
    "serial": Backend("serial", takes_workers=False),
    "threads": Backend("threads"),
    "processes": Backend("processes", multiprocess=True),
    "scoop": Backend("scoop", multiprocess=True, has_launcher=True),
    "mpi": Backend("mpi", takes_workers=False, multiprocess=True, has_launcher=True),
}
