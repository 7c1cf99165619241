"""Updates against recomputing."""

import shutil
import statistics
from collections.abc import Iterator
from dataclasses import replace
from itertools import count, islice
from pathlib import Path

from ..bench import Bench
from ..data.instance import count_lines
from ..data.samples import FACTS_LEFT_OUT, samples
from ..data.vocabulary import TYPE
from ..process import require
from ..race import censor, race
from ..results import Figure, Row, memory, ratio, seconds
from ..session import Applied, Session, stream, transaction


def first_lines(path: Path, most: int) -> list[bytes]:
    with path.open("rb") as lines:
        return list(islice(lines, most))


def percentiles(applied: list[Applied]) -> tuple[Figure, Figure]:
    cuts = statistics.quantiles(
        (m for one in applied for m in one.micros), n=100, method="inclusive"
    )
    return seconds(cuts[49] / 1e6), seconds(cuts[98] / 1e6)


def updates(bench: Bench) -> None:
    """start-up, latency, a backlog and transactions of every size, at 5 and 50 universities"""
    sizes = bench.options.sizes
    for size in [size for size in sizes[:-1] if size == 5] + sizes[-1:]:
        with bench.case(label := bench.label(size)) as tables:
            instance = bench.universities(size)
            drawn = samples(bench.cache, instance)
            count_lines(drawn.remaining)
            recomputing = censor(bench, replace(instance, data=drawn.remaining), "mpv")
            digest = race(bench, [recomputing], None)
            batch, data = recomputing.time, Row(data=label)
            count_lines(instance.data)
            starts = []
            for _ in range(bench.options.runs - 1):
                with stream(bench, instance) as session:
                    starts.append(session.start_seconds)
            with stream(bench, instance) as session:
                start = seconds(*starts, session.start_seconds)
                resident = memory(session.process.resident_bytes())
                facts = first_lines(drawn.of_policy, bench.size(25_000, FACTS_LEFT_OUT))
                row = latency(one_at_a_time(bench, session, drawn.of_policy), batch)
                tables["latency"].append(data | row)
                tables["backlog"].append(data | backlog(session, facts, batch))
                tables["throughput"] += (
                    data | row for row in throughput(bench, session, drawn.of_all, batch)
                )
                session.apply(transaction(b"D", facts[:FACTS_LEFT_OUT]))
                peak = memory(session.finish(digest))
            tables["start-up"].append(
                data
                | {
                    "batch run": batch,
                    "start-up": start,
                    "start-up / batch": ratio(start, batch),
                    "memory once started": resident,
                    "peak over all updates": peak,
                }
            )


def one_at_a_time(bench: Bench, session: Session, of_policy: Path) -> list[Applied]:
    """Deletes facts and adds them again, each in a transaction that waits for the one before."""
    facts = first_lines(of_policy, bench.size(1000, 20))
    applied = [session.apply(transaction(op, [fact])) for op in (b"D", b"A") for fact in facts]
    require(
        any(one.added + one.removed for one in applied),
        "no transaction changed the published facts",
    )
    return applied


def latency(applied: list[Applied], batch: Figure) -> Row:
    median, tail = percentiles(applied)
    return {
        "transactions": len(applied),
        "with a delta": sum(one.added + one.removed > 0 for one in applied),
        "p50": median,
        "p99": tail,
        "batch / p50": ratio(batch, median),
        "batch / p99": ratio(batch, tail),
        "p50 with the pipes": seconds(statistics.median(one.seconds for one in applied)),
    }


def backlog(session: Session, facts: list[bytes], batch: Figure) -> Row:
    patch = b"".join(transaction(op, [fact]) for op in (b"D", b"A") for fact in facts)
    applied = session.apply(patch, 2 * len(facts))
    require(applied.added == applied.removed > 0, "the deltas of the backlog do not cancel")
    time = seconds(applied.seconds)
    return {"transactions": 2 * len(facts), "time": time, "backlog / batch": ratio(time, batch)}


def throughput(bench: Bench, session: Session, tenth: Path, batch: Figure) -> Iterator[Row]:
    available = count_lines(tenth)
    for size in [*(10**power for power in range(6) if 10**power < available), available]:
        deleting, adding = [], []
        repeats = max(bench.options.runs, bench.size(1000, 1) // max(size, 10))
        with tenth.open("rb") as lines:
            for _ in range(min(repeats, available // size)):
                patch = transaction(b"D", islice(lines, size))
                deleted = session.apply(patch)
                added = session.apply(patch.replace(b"\nD ", b"\nA "))
                require(added.added == deleted.removed, "adding did not undo deleting")
                deleting.append(deleted.seconds)
                adding.append(added.seconds)
        slower = max(statistics.median(deleting), statistics.median(adding))
        yield {
            "facts per transaction": size,
            "deleting": seconds(*deleting),
            "adding": seconds(*adding),
            "facts per second": round(size / slower),
            "recomputing / slower": ratio(batch, seconds(slower)),
        }


def fresh_fact(models: list[bytes], number: int) -> bytes:
    return b"<http://example.org/fresh/%d> %s" % (number, models[number % len(models)])


def fresh_transactions(models: list[bytes], live: int) -> Iterator[bytearray]:
    """In turn, adds a fact about a new subject and deletes the one added `live` turns before."""
    for number in count():
        yield transaction(b"A", [fresh_fact(models, number)])
        yield transaction(b"D", [fresh_fact(models, number - live)])


def endurance(bench: Bench) -> None:
    """a million transactions with fresh terms, at the smallest size"""
    size, tenth, probes = bench.options.sizes[0], bench.size(100_000, 40), bench.size(1000, 10)
    with bench.case(label := bench.label(size)) as tables:
        instance = bench.universities(size)
        lines = first_lines(samples(bench.cache, instance).of_policy, 1000)
        models = [line.split(b" ", 1)[1] for line in lines if TYPE.encode() not in line]
        live = bench.size(1000, 10)
        source = fresh_transactions(models, live)
        with stream(bench, instance) as session:
            for number in range(1, 11):
                queued = session.apply(b"".join(islice(source, tenth - probes)), tenth - probes)
                median, tail = percentiles([session.apply(one) for one in islice(source, probes)])
                if number in (1, 5, 10):
                    tables["endurance"].append(
                        {
                            "data": label,
                            "after transactions": number * tenth,
                            "memory": memory(session.process.resident_bytes()),
                            "p50": median,
                            "p99": tail,
                            "transactions per second": round((tenth - probes) / queued.seconds),
                        }
                    )
            added, final = 5 * tenth, bench.scratch / "final.nt"
            with shutil.copyfile(instance.data, final).open("ab") as out:
                out.writelines(fresh_fact(models, number) for number in range(added - live, added))
            session.finish(race(bench, [censor(bench, replace(instance, data=final), "mpv")], None))
