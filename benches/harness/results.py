"""The results file: for each workload its cases, and for each case the rows it adds to tables."""

import json
import statistics
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Literal, TypedDict

from .process import require

VERSION = 1


class Figure(TypedDict):
    unit: Literal["s", "bytes", "ratio"]
    median: float
    least: float
    most: float
    samples: int


Cell = Figure | int | str
Row = dict[str, Cell]
Tables = dict[str, list[Row]]


class Origin(TypedDict):
    commit: str
    hardware: str
    date: str


class Case(TypedDict):
    origin: Origin
    failure: str | None
    tables: Tables


def figure(unit: Literal["s", "bytes", "ratio"], samples: Iterable[float]) -> Figure:
    values = sorted(samples)
    return {
        "unit": unit,
        "median": round(statistics.median(values), 7),
        "least": round(values[0], 7),
        "most": round(values[-1], 7),
        "samples": len(values),
    }


def seconds(*samples: float) -> Figure:
    return figure("s", samples)


def memory(*peaks: int) -> Figure:
    return figure("bytes", [max(peaks)])


def ratio(above: Figure, below: Figure) -> Figure:
    return figure("ratio", [above["median"] / below["median"]])


class Results:
    """A case that is run again replaces its earlier record, and leaves the others."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.workloads: dict[str, dict[str, Case]] = {}
        if path.exists():
            document = json.loads(path.read_text())
            require(document.get("version") == VERSION, f"{path} is not of version {VERSION}")
            self.workloads = document["workloads"]

    def record(self, workload: str, label: str, case: Case) -> None:
        self.workloads.setdefault(workload, {})[label] = case
        draft = self.path.with_suffix(".draft")
        document = {"version": VERSION, "workloads": self.workloads}
        draft.write_text(json.dumps(document, indent=1) + "\n")
        draft.replace(self.path)

    def cases(self) -> Iterator[tuple[str, str, Case]]:
        for workload, cases in self.workloads.items():
            for label, case in cases.items():
                yield workload, label, case

    def tables(self, workloads: list[str] | None = None) -> Tables:
        tables: Tables = {}
        for workload, _, case in self.cases():
            if workloads is None or workload in workloads:
                for name, rows in case["tables"].items():
                    tables.setdefault(name, []).extend(rows)
        return tables
