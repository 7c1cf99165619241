"""What a workload is given: the options, the contenders, the data and a place for its figures."""

import shutil
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .data import owl2bench, university
from .data.instance import Cache, Instance
from .process import Command, Failure
from .results import Results, Tables
from .setup import Tools


@dataclass(frozen=True)
class Options:
    quick: bool
    runs: int
    sizes: list[int]
    owl2bench: Path | None
    baseline: Path | None
    patience: int


class Bench:
    def __init__(
        self, options: Options, tools: Tools, cache: Path, scratch: Path, results: Results
    ) -> None:
        self.options, self.tools, self.scratch, self.results = options, tools, scratch, results
        self.cache = Cache(cache)
        self.workload = ""
        self.passed = 0
        self.failures: list[str] = []

    def run(self, name: str, workload: Callable[["Bench"], None]) -> None:
        self.workload = name
        workload(self)

    @contextmanager
    def case(self, label: str) -> Iterator[Tables]:
        """Gives an empty scratch folder and tables to fill. A failure voids this case alone."""
        shutil.rmtree(self.scratch, ignore_errors=True)
        self.scratch.mkdir()
        print(f"{self.workload}: {label} ... ", end="", file=sys.stderr, flush=True)
        started, failure = time.perf_counter(), None
        tables: Tables = defaultdict(list)
        try:
            yield tables
            self.passed += 1
        except Exception as error:
            failure, tables = str(error) if isinstance(error, Failure) else repr(error), {}
            self.failures.append(f"{self.workload}: {label}: {failure}")
        print(f"{failure or 'ok'} ({time.perf_counter() - started:.1f} s)", file=sys.stderr)
        self.results.record(
            self.workload,
            label,
            {"origin": self.tools.origin, "failure": failure, "tables": tables},
        )

    def size(self, full: int, quick: int) -> int:
        return quick if self.options.quick else full

    def tacita(
        self, command: str, instance: Instance, *flags: str | int | Path, binary: Path | None = None
    ) -> Command:
        return [binary or self.tools.tacita, command, *instance.arguments(), *flags]

    def generated(self, universities: int) -> Instance:
        return university.instance(self.cache, universities, is_tiny=self.options.quick)

    def universities(self, count: int) -> Instance:
        """OWL2Bench if it was given, and otherwise generated data of about the same size."""
        if folder := self.options.owl2bench:
            return owl2bench.instance(self.cache, folder, count, self.tools.python)
        return self.generated(count)

    def label(self, universities: int) -> str:
        return f"{'OWL2Bench' if self.options.owl2bench else 'generated'} {universities}"
