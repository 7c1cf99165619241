"""The semantics that search: optimal, iga and ga. Each figure is from one run."""

import os
import time
from dataclasses import replace
from pathlib import Path

from ..asking import answers_of, run_query
from ..bench import Bench
from ..data.instance import count_lines
from ..process import Ended, require, run
from ..race import TIMEOUT, censor
from ..results import Row, memory, ratio, seconds

QUERY_TIMEOUT = 60
MOST_MISSES = 2
REFUSED = 3


def is_past_budget(ended: Ended) -> bool:
    return ended.code is None or (ended.code == REFUSED and "--budget" in ended.messages)


def contains(larger: Path, smaller: Path) -> bool:
    """Both files are sorted, so one pass over the larger must meet every line of the smaller."""
    with larger.open("rb") as all_lines, smaller.open("rb") as lines:
        return all(line in all_lines for line in lines)


def optimal(bench: Bench) -> None:
    """the optimal censor at each size: its time, and how many more facts it publishes than mpv"""
    for size in bench.options.sizes:
        with bench.case(label := bench.label(size)) as tables:
            instance = bench.universities(size)
            count_lines(instance.data)
            mpv, best = censor(bench, instance, "mpv"), censor(bench, instance, "optimal")
            base = run(mpv.command, TIMEOUT).expect()
            smaller = mpv.output.rename(bench.scratch / "mpv.nt")
            with smaller.open("rb") as file:
                os.fsync(file.fileno())
            ended = run(best.command, TIMEOUT)
            row: Row = {"data": label, "mpv": seconds(base.seconds)}
            if is_past_budget(ended):
                tables["optimal"].append(row | {"optimal": f"gave up at {ended.seconds:.0f} s"})
                continue
            ended.expect()
            require(contains(best.output, smaller), "optimal hides a fact that mpv publishes")
            verified = run(bench.tacita("verify", replace(instance, data=best.output)), TIMEOUT)
            tables["optimal"].append(
                row
                | {
                    "optimal": seconds(ended.seconds),
                    "optimal / mpv": ratio(seconds(ended.seconds), seconds(base.seconds)),
                    "memory": memory(ended.peak_bytes),
                    "hidden by mpv": hid(base),
                    "won back": count_lines(best.output) - count_lines(smaller),
                    "verify": seconds(verified.expect().seconds),
                }
            )


def hid(ended: Ended) -> int:
    """The number of hidden facts, from the summary line."""
    return int(ended.messages.rpartition(", hid ")[2].split()[0].replace(",", ""))


def iga(bench: Bench) -> None:
    """the queries under iga, up the sizes while --patience lasts"""
    climb(bench, "iga")


def ga(bench: Bench) -> None:
    """the same under ga"""
    climb(bench, "ga")


def climb(bench: Bench, semantics: str) -> None:
    """Goes on to the next size only if, growing in proportion, it would end within the patience."""
    sizes, spent = bench.options.sizes, 0.0
    for size, following in zip(sizes, [*sizes[1:], 0], strict=True):
        started, is_complete = time.perf_counter(), False
        with bench.case(bench.label(size)) as tables:
            tables["exact"].append(row := ask_all(bench, size, semantics))
            is_complete = all(not isinstance(row[key], str) for key in row if key[0] == "q")
        elapsed = time.perf_counter() - started
        spent += elapsed
        if not is_complete or spent + elapsed * following / size > bench.options.patience:
            return


def ask_all(bench: Bench, size: int, semantics: str) -> Row:
    instance = bench.universities(size)
    row: Row = {"data": bench.label(size), "semantics": semantics}
    counts: list[str] = []
    misses = 0
    for number, query in enumerate(instance.queries):
        if misses == MOST_MISSES:
            row[query.stem] = "not tried"
            counts.append("?")
            continue
        ended = run_query(bench, instance, semantics, query, QUERY_TIMEOUT)
        if is_past_budget(ended):
            row[query.stem] = f"gave up at {ended.seconds:.0f} s"
            counts.append("?")
            misses += 1
            continue
        count = answers_of(bench, ended).count
        if uncensored := instance.expects("none").answers:
            require(count <= uncensored[number], f"{query.stem} has more answers than the data")
        row[query.stem] = seconds(ended.seconds)
        counts.append(f"{count:,}")
    return row | {"answers": "; ".join(counts)}
