"""SVG plots. Each paints its own background, so it is legible on a light or a dark page."""

import math
from dataclasses import dataclass, field
from html import escape

from . import cells
from .results import Cell, Figure, Row, Tables

WIDTH = 720
STYLE = """
text { font: 13px system-ui, sans-serif; fill: #1f2328 }
.page { fill: #fff } .grid { stroke: #d8dee4 } .title { font-weight: 600; font-size: 15px }
@media (prefers-color-scheme: dark) {
  text { fill: #e6edf3 } .page { fill: #0d1117 } .grid { stroke: #30363d }
}"""
BLUE, ORANGE, GREEN, GREY = "#2f81f7", "#db6d28", "#2ea043", "#8b949e"


@dataclass
class Plot:
    title: str
    height: int
    marks: list[str] = field(default_factory=list)

    def text(self, x: float, y: float, text: str, anchor: str = "start") -> None:
        place = f'x="{x:.0f}" y="{y + 4:.0f}" text-anchor="{anchor}"'
        self.marks.append(f"<text {place}>{escape(text)}</text>")

    def line(self, points: list[tuple[float, float]], colour: str = "", width: int = 1) -> None:
        joined = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        stroke = f'stroke="{colour}"' if colour else 'class="grid"'
        self.marks.append(
            f'<polyline points="{joined}" fill="none" {stroke} stroke-width="{width}"/>'
        )

    def svg(self) -> str:
        title, marks = escape(self.title), "\n".join(self.marks)
        return f"""<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{self.height}" \
viewBox="0 0 {WIDTH} {self.height}" role="img">
<title>{title}</title>
<style>{STYLE}
</style>
<rect class="page" width="100%" height="100%" rx="6"/>
<text class="title" x="16" y="26">{title}</text>
{marks}
</svg>
"""


def number(cell: Cell) -> float:
    return cell["median"] if isinstance(cell, dict) else float(cell)


def of_largest(rows: list[Row], measure: str) -> tuple[str, list[Row]]:
    """The name and the rows of the data that is largest by this column."""
    data = str(max(rows, key=lambda row: number(row[measure]))["data"])
    return data, [row for row in rows if row["data"] == data]


def batch(tables: Tables) -> Plot | None:
    if "batch" not in tables:
        return None
    data, rows = of_largest(tables["batch"], "facts")
    wanted = [
        (f"{name}, {row['semantics']}", row.get(name), colour)
        for name, colour in (("Tacita", BLUE), ("DuckDB", ORANGE))
        for row in rows
    ] + [
        (f"only {name}", row[name], GREY)
        for row in tables.get("floors", [])
        if row["data"] == data
        for name in ("parsing with oxttl", "copying")
    ]
    bars: list[tuple[str, Figure, str]] = [(n, t, c) for n, t, c in wanted if isinstance(t, dict)]
    title = f"From file to file: {data}, {cells.text(rows[0]['facts'])} facts"
    plot = Plot(title, 56 + 30 * len(bars))
    left, scale = 180, 380 / max(time["median"] for _, time, _ in bars)
    for place, (name, time, colour) in enumerate(bars):
        y, right = 58 + 30 * place, left + scale * time["median"]
        plot.text(left - 10, y, name, "end")
        plot.line([(left, y), (right, y)], colour, 20)
        plot.text(right + 8, y, cells.text(time))
    return plot


def updates(tables: Tables) -> Plot | None:
    if "throughput" not in tables:
        return None
    data, rows = of_largest(tables["throughput"], "facts per transaction")
    sizes = [number(row["facts per transaction"]) for row in rows]
    run = next(number(row["batch run"]) for row in tables["start-up"] if row["data"] == data)
    series = [
        ("recomputing", [run] * len(rows), ORANGE),
        ("deleting", [number(row["deleting"]) for row in rows], BLUE),
        ("adding", [number(row["adding"]) for row in rows], GREEN),
    ]
    powers = [math.log10(time) for _, times, _ in series for time in times]
    low, high = math.floor(min(powers)), math.floor(max(powers)) + 1
    wide = max(1, math.ceil(math.log10(sizes[-1])))
    left, right, top, bottom = 76, 570, 52, 300

    def x(size: float) -> float:
        return left + (right - left) * math.log10(size) / wide

    def y(time: float) -> float:
        return bottom - (bottom - top) * (math.log10(time) - low) / (high - low)

    plot = Plot(f"One transaction against recomputing: {data}", 356)
    for time in (10.0**power for power in range(low, high + 1)):
        scale, unit = cells.time_unit(time)
        plot.line([(left, y(time)), (right, y(time))])
        plot.text(left - 8, y(time), f"{time * scale:g} {unit}", "end")
    for size in (10**power for power in range(wide + 1)):
        plot.line([(x(size), top), (x(size), bottom)])
        plot.text(x(size), bottom + 16, f"{size:,}", "middle")
    plot.text((left + right) / 2, bottom + 38, "facts in the transaction", "middle")
    for place, (name, times, colour) in enumerate(series):
        plot.line([(x(size), y(time)) for size, time in zip(sizes, times, strict=True)], colour, 3)
        level = top + 10 + 22 * place
        plot.line([(right + 16, level), (right + 36, level)], colour, 3)
        plot.text(right + 42, level, name)
    return plot
