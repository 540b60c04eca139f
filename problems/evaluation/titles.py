"""Give each community a short title, from the attributes that its members share or from its hubs."""

from collections import Counter

from .findings import Finding, format_value

# The values of an attribute make a title if together they cover this share of the members.
_MIN_SHARE = 0.5

# No further value is added once this share is covered, or this many values are listed.
_SUFFICIENT_SHARE = 0.75
_MAX_VALUES = 3

# These values mean nothing without the name of their attribute.
_GENERIC_VALUES = ("yes", "no", "true", "false", "other", "unknown", "none")


def community_titles(findings: list[list[Finding]], hub_names: list[list[str]]) -> list[str]:
    """Make a title for each community, given its findings and the names of its first hubs.

    Where several communities would get the same title from their attributes, each gets its first hub added.
    """
    attribute_titles = [_attribute_title(found) for found in findings]
    uses = Counter(attribute_titles)
    titles = []
    for title, hubs in zip(attribute_titles, hub_names):
        if not title:
            titles.append(_hub_title(hubs))
        elif uses[title] > 1:
            titles.append(f"{title} ({hubs[0]})")
        else:
            titles.append(title)
    return titles


def _hub_title(hubs: list[str]) -> str:
    """List the hubs. Bare numbers would look like data, so they become "around node 33"."""
    if all(name.isdecimal() for name in hubs):
        return f"around node {hubs[0]}"
    return ", ".join(hubs)


def _attribute_title(findings: list[Finding]) -> str:
    """Make a title from the most significant attribute whose values cover enough members. Returns "" if none does."""
    for attribute in dict.fromkeys(finding["attribute"] for finding in findings):
        chosen, share = _most_common([finding for finding in findings if finding["attribute"] == attribute])
        if share >= _MIN_SHARE:
            values = " + ".join(map(format_value, chosen))
            return values if all(map(_is_self_explanatory, chosen)) else f"{attribute} {values}"
    return ""


def _most_common(findings: list[Finding]) -> tuple[list[Finding], float]:
    """Take the most common values of one attribute until they suffice. Returns them, and the share that they cover."""
    chosen = []
    share = 0.0
    for finding in sorted(findings, key=lambda finding: -finding["share"])[:_MAX_VALUES]:
        if share >= _SUFFICIENT_SHARE:
            break
        chosen.append(finding)
        share += finding["share"]
    return chosen, share


def _is_self_explanatory(finding: Finding) -> bool:
    """Whether the value is a word such as "physics", and not a number, a single letter or a word such as "yes"."""
    value = finding.get("value")
    return isinstance(value, str) and len(value) > 1 and value.lower() not in _GENERIC_VALUES
