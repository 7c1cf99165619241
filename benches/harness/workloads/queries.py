"""Answers and query times with no policy, under mpv and under ampv."""

from collections.abc import Iterator

from ..asking import answers_of, endpoint, request, run_query
from ..bench import Bench
from ..data.instance import Instance
from ..process import require
from ..race import TIMEOUT
from ..results import Figure, Row, seconds

COLUMNS = {"none": "no policy", "mpv": "mpv", "ampv": "ampv"}


def queries(bench: Bench) -> None:
    """the benchmark's queries at each size, with no policy, mpv and ampv"""
    for size in bench.options.sizes:
        with bench.case(label := bench.label(size)) as tables:
            instance = bench.universities(size)
            found = {semantics: list(ask_all(bench, instance, semantics)) for semantics in COLUMNS}
            for semantics, results in found.items():
                counts = [count for count, _ in results]
                require(
                    any(counts) and instance.expects(semantics).answers in (None, counts),
                    f"the numbers of answers under {semantics} are wrong: {counts}",
                )
            for number, query in enumerate(instance.queries):
                row: Row = {"data": label, "query": query.stem}
                for semantics, column in COLUMNS.items():
                    row[f"{column}: answers"], row[f"{column}: time"] = found[semantics][number]
                counts = [results[number][0] for results in found.values()]
                require(counts == sorted(counts, reverse=True), f"hiding added to {query.stem}")
                tables["queries"].append(row)


def ask_all(bench: Bench, instance: Instance, semantics: str) -> Iterator[tuple[int, Figure]]:
    with endpoint(bench, instance, semantics) as address:
        for query in instance.queries:
            if address:
                runs = [request(address, query) for _ in range(bench.options.runs)]
            else:
                runs = [answers_of(bench, run_query(bench, instance, semantics, query, TIMEOUT))]
            require(len({one.count for one in runs}) == 1, f"the answers to {query.stem} vary")
            yield runs[0].count, seconds(*(one.seconds for one in runs))
