"""A zip or tar archive that has one network among its files."""

import re
from dataclasses import replace

from ....framework.errors import InputError, Notice
from ...edge_list import EdgeList
from ..files.archives import MAX_NAMES_SHOWN, data_files, is_archive
from ..files.source import Source
from ..options import ReadOptions
from .detection import read_network, recognised_format
from .registry import FORMATS, Format, Stage

_NAME = "zip"
# Every file is read to find the network. In an archive with more files than this, the user must choose.
_MAX_FILES_TRIED = 12
# KONECT calls its edge lists out.NAME.
_EDGE_FILE_NAME = re.compile(r"(?i)edge|link|(^|/)out\.")


def recognise(source: Source) -> bool:
    return is_archive(source.start)


def read(source: Source) -> EdgeList:
    """Read the only file that holds a network or, if several do, the only one whose name suggests edges."""
    files = data_files(source.data, source.options)
    networks = _read_members(files, _member_options(source.options))
    candidates = list(networks)
    if len(candidates) > 1:
        candidates = [name for name in networks if _EDGE_FILE_NAME.search(name)]
    if len(candidates) != 1:
        names = ", ".join(list(networks or files)[:MAX_NAMES_SHOWN])
        raise InputError(f"it is not clear which file of the archive is the network: {names}. Choose with --member.")
    chosen = candidates[0]
    source.reading.member = chosen
    if len(files) > 1:
        message = f"The archive has {len(files)} files, and {chosen} was read. To read another, use --member."
        source.notices.append(Notice(message, "guessed-member"))
    return networks[chosen]


def _member_options(options: ReadOptions) -> ReadOptions:
    """Remove the options that describe the archive and not the files inside it."""
    if FORMATS.resolve(options.format) == _NAME:
        options = replace(options, format=None)
    return replace(options, member=None)


def _read_members(files: dict[str, bytes], options: ReadOptions) -> dict[str, EdgeList]:
    """Return the networks by file name. A file that is refused is skipped, unless it is the only one."""
    if not files:
        raise InputError("the archive holds no network.")
    if len(files) > _MAX_FILES_TRIED:
        return {}
    networks = {}
    for name, data in files.items():
        try:
            networks[name] = _read_member(Source(name, options, data))
        except InputError as error:
            if len(files) == 1:
                raise InputError(f"in {name}: {error}") from error
    return networks


def _read_member(member: Source) -> EdgeList:
    if recognised_format(member, Stage.BINARY) == _NAME:
        raise InputError("it is an archive inside an archive. Unpack it first.")
    return read_network(member)


# This is the last binary format, because .xlsx and .npz files are zip archives too.
FORMATS.add(_NAME, Format(read, recognise, stage=Stage.BINARY, order=60, aliases=("tar",), options=("member",)))
