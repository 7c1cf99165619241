"""Writes the results as Markdown, between the markers of the pages."""

import re
from collections import defaultdict
from pathlib import Path

from . import cells, extrapolation, plots
from .process import require
from .results import Results, Row

MARKED = re.compile(r"(<!-- begin ([\w-]+) -->\n).*?(<!-- end -->)", re.DOTALL)


def table(rows: list[Row]) -> str:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    rules = [
        "---" if all(isinstance(row.get(c, ""), str) for row in rows) else "--:" for c in columns
    ]
    texts = [[cells.text(row.get(column, "")) for column in columns] for row in rows]
    return "".join(
        "| " + " | ".join(" ".join(text.split()).replace("|", "\\|") for text in line) + " |\n"
        for line in [columns, rules, *texts]
    )


def report(results: Results, workloads: list[str]) -> str:
    return "\n".join(f"{name}\n\n{table(rows)}" for name, rows in results.tables(workloads).items())


def origins(results: Results) -> list[Row]:
    workloads: dict[tuple[str, str, str], dict[str, None]] = defaultdict(dict)
    for workload, _, case in results.cases():
        origin = case["origin"]
        workloads[origin["hardware"], origin["commit"], origin["date"]][workload] = None
    return [
        {"hardware": hardware, "commit": commit, "date": date, "workloads": ", ".join(names)}
        for (hardware, commit, date), names in workloads.items()
    ]


def pages(results: Results, paths: list[Path]) -> None:
    """Rewrites the marked parts of the pages, and the plots beside the first."""
    tables = results.tables()
    tables |= {"origin": origins(results), "billion": extrapolation.billion(tables)}
    parts = {name: table(rows) for name, rows in tables.items() if rows}
    for name, draw in (("batch", plots.batch), ("updates", plots.updates)):
        if plot := draw(tables):
            picture = paths[0].with_name(f"performance-{name}.svg")
            picture.write_text(plot.svg(), encoding="utf-8")
            parts[f"{name}-plot"] = f"![{plot.title}]({picture.name})\n"
    # A message can hold paths of the machine, so it stays in the results file.
    failed = [f"{workload} ({label})" for workload, label, c in results.cases() if c["failure"]]
    parts["failures"] = f"These cases failed: {'; '.join(failed)}.\n" if failed else ""

    texts = {path: path.read_text(encoding="utf-8") for path in paths}
    marked = {marker[2] for text in texts.values() for marker in MARKED.finditer(text)}
    unmarked = parts.keys() - marked
    require(not unmarked, f"no page has a marker for: {', '.join(sorted(unmarked))}")

    def fill(marker: re.Match[str]) -> str:
        part = parts.get(marker[2], "Not measured.\n")
        return marker[1] + (f"\n{part}\n" if part else "") + marker[3]

    for path, text in texts.items():
        path.write_text(MARKED.sub(fill, text), encoding="utf-8")
