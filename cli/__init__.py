"""The `evocom` command. Its modules import the rest of evocom late, so that `--help` answers at once."""

from .entry import main

__all__ = ["main"]
