"""Tacita against itself: one engine against the other, and one build against another."""

from dataclasses import dataclass, replace
from pathlib import Path

from ..bench import Bench
from ..data.instance import Instance, count_lines
from ..data.samples import samples
from ..race import TIMEOUT, Contender, censor, race
from ..results import Figure, Row, ratio, seconds
from ..session import stream
from .batch import SEMANTICS
from .streams import one_at_a_time, percentiles

LARGEST_SIZE_FOR_LATENCY = 5
# A slow variant runs once on sizes above this, and has a longer time-out.
LARGEST_SIZE_TO_REPEAT = 10
SLOW_TIMEOUT = 3600


@dataclass(frozen=True)
class Variant:
    """A way to run Tacita. With no binary, it is the one under test."""

    name: str
    flags: tuple[str, ...] = ()
    binary: Path | None = None
    is_slow: bool = False


def engines(bench: Bench) -> None:
    """fused against collections: batch at each size, and one-fact updates at 5 or fewer"""
    compare(
        bench,
        Variant("fused", ("--engine", "fused")),
        Variant("collections", ("--engine", "collections"), is_slow=True),
    )


def baseline(bench: Bench) -> None:
    """as engines, but the binary against that of --baseline; printed and not kept"""
    compare(bench, Variant("baseline", binary=bench.options.baseline), Variant("tested"))


def compare(bench: Bench, first: Variant, second: Variant) -> None:
    """The variants take turns. Each ratio is of the second to the first."""
    sizes = bench.options.sizes
    for size in sizes:
        for semantics in SEMANTICS:
            with bench.case(f"{bench.label(size)}, {semantics}") as tables:
                row = batch_row(bench, size, semantics, first, second)
                tables[f"{bench.workload}-batch"].append({"data": bench.label(size)} | row)
    size = max(
        (size for size in sizes if size <= LARGEST_SIZE_FOR_LATENCY),
        default=LARGEST_SIZE_FOR_LATENCY,
    )
    with bench.case(f"{bench.label(size)}, updates") as tables:
        tables[f"{bench.workload}-latency"] += (
            {"data": bench.label(size)} | row
            for row in latency_rows(bench, bench.universities(size), first, second)
        )


def batch_row(bench: Bench, size: int, semantics: str, first: Variant, second: Variant) -> Row:
    instance = bench.universities(size)
    count_lines(instance.data)

    def contender(variant: Variant) -> Contender:
        return replace(
            censor(bench, instance, semantics, *variant.flags, binary=variant.binary),
            name=variant.name,
            timeout=SLOW_TIMEOUT if variant.is_slow else TIMEOUT,
            runs_once=variant.is_slow and size > LARGEST_SIZE_TO_REPEAT,
        )

    one, other = contender(first), contender(second)
    race(bench, [one, other], instance.expects(semantics).sha256)
    return {
        "semantics": semantics,
        first.name: one.time,
        second.name: other.time,
        f"{second.name} / {first.name}": ratio(other.time, one.time),
        f"memory of {first.name}": one.memory,
        f"memory of {second.name}": other.memory,
        "ratio of memory": ratio(other.memory, one.memory),
    }


def latency_rows(bench: Bench, instance: Instance, first: Variant, second: Variant) -> list[Row]:
    of_policy = samples(bench.cache, instance).of_policy
    # Every deleted fact is added again, so a stream must end with the censor of the whole data.
    digest = instance.expects("mpv").sha256 or race(bench, [censor(bench, instance, "mpv")], None)
    runs: dict[Variant, list[tuple[Figure, Figure]]] = {first: [], second: []}
    for _ in range(bench.options.runs):
        for variant, measured in runs.items():
            with stream(bench, instance, "mpv", *variant.flags, binary=variant.binary) as session:
                measured.append(percentiles(one_at_a_time(bench, session, of_policy)))
                session.finish(digest)
    rows: list[Row] = []
    for place, percentile in enumerate(("p50", "p99")):
        one, other = (seconds(*(run[place]["median"] for run in of)) for of in runs.values())
        rows.append(
            {
                "percentile": percentile,
                first.name: one,
                second.name: other,
                f"{second.name} / {first.name}": ratio(other, one),
            }
        )
    return rows
