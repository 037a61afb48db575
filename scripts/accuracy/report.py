"""What the judge found for one package, and how it is printed."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import TypedDict

NamesByKind = dict[str, list[str]]

# The kinds that the headline figure, "names", adds up.
NAME_KINDS = ("defined-class", "defined-function", "exported", "member", "type-alias")


class Report(TypedDict):
    added: int
    wanted: dict[str, int]
    misses: NamesByKind
    faults: NamesByKind
    unproven: NamesByKind


def by_kind(pairs: Iterable[tuple[str, str]]) -> NamesByKind:
    names = defaultdict(list)
    for kind, name in sorted(pairs):
        names[kind].append(name)
    return dict(names)


def total(reports: Sequence[Report]) -> Report:
    def merged(groups: Iterable[NamesByKind]) -> NamesByKind:
        return by_kind((kind, name) for group in groups for kind, names in group.items() for name in names)

    return {
        "added": sum(report["added"] for report in reports),
        "wanted": sum((Counter(report["wanted"]) for report in reports), Counter()),
        "misses": merged(report["misses"] for report in reports),
        "faults": merged(report["faults"] for report in reports),
        "unproven": merged(report["unproven"] for report in reports),
    }


def describe(title: str, report: Report) -> str:
    def share(label: str, kinds: Sequence[str]) -> str:
        wanted = sum(report["wanted"].get(kind, 0) for kind in kinds)
        found = wanted - sum(len(report["misses"].get(kind, [])) for kind in kinds)
        return f"{label} {found}/{wanted} ({found / wanted:.2%})" if wanted else f"no {label}"

    shares = ", ".join([share("names", NAME_KINDS), *(share(kind, [kind]) for kind in sorted(report["wanted"]))])
    faults = ", ".join(f"{kind} {len(names)}" for kind, names in report["faults"].items())
    unproven = sum(map(len, report["unproven"].values()))
    return f"{title}: {report['added']} aliases, {unproven} unproven; {shares}; faults: {faults or 'none'}"


def examples(report: Report, most: int) -> Iterator[str]:
    """Up to `most` names of each kind, spread evenly over the alphabet."""
    groups = {"fault": report["faults"], "unproven": report["unproven"], "miss": report["misses"]}
    for label, group in groups.items() if most > 0 else ():
        for kind, names in group.items():
            yield f"    {label}, {kind}: {' '.join(names[:: max(1, len(names) // most)][:most])}"
