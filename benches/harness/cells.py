"""Figures as text."""

from .results import Cell


def digits(value: float) -> str:
    """Three significant digits, or all that stand before the point."""
    return f"{value:,.0f}" if value >= 99.95 else f"{value:#.3g}"


def time_unit(seconds: float) -> tuple[float, str]:
    return (1, "s") if seconds >= 0.1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")


def text(cell: Cell) -> str:
    if isinstance(cell, str):
        return cell
    if isinstance(cell, int):
        return f"{cell:,}"
    median = cell["median"]
    if cell["unit"] == "ratio":
        return f"{digits(median)}×"
    if cell["unit"] == "bytes":
        return f"{median / 2**30:.2f} GiB" if median >= 2**30 else f"{digits(median / 2**20)} MiB"
    scale, unit = time_unit(median)
    spread = f" ({digits(cell['least'] * scale)}–{digits(cell['most'] * scale)})"
    return f"{digits(median * scale)} {unit}{spread if cell['samples'] > 1 else ''}"
