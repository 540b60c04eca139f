"""Find the reading options that the user set, but that have no effect on the input."""

from ....framework.errors import Notice
from ...reading import Reading, describe_format
from ..options import SAMPLE_OPTIONS, TABLE_OPTIONS, ReadOptions

# All other reading options apply to every input.
_FORMAT_SPECIFIC_OPTIONS = (*TABLE_OPTIONS, "sheet", "member", *SAMPLE_OPTIONS)


def unused_options(options: ReadOptions, reading: Reading) -> list[Notice]:
    """Return a notice for each option that was set and has no effect."""
    notices = []
    for name in _FORMAT_SPECIFIC_OPTIONS:
        if name not in reading.used_options and getattr(options, name) != getattr(ReadOptions, name):
            flag = "--" + name.replace("_", "-")
            message = f"{flag} is not used: it does not apply to this input ({describe_format(reading)})."
            notices.append(Notice(message, "unused-option"))
    if options.date_order and not (options.time or options.window):
        notices.append(Notice("--date-order is not used: it applies only with --time or --window.", "unused-option"))
    return notices
