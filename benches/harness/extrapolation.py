"""What a billion facts would take, worked out from the measured cluster."""

from .plots import number, of_largest
from .results import Row, Tables

FACTS = 10**9
PROCESSES = (1, 4, 16)


def billion(tables: Tables) -> list[Row]:
    """One part of the memory is spread over the processes, and each holds all of the rest."""
    facts = {str(row["data"]): number(row["facts"]) for row in tables.get("batch", [])}
    rows = [row for row in tables.get("cluster", []) if str(row["data"]) in facts]
    if not rows:
        return []
    data, (alone, *members) = of_largest(rows, "memory")
    whole, part = number(alone["memory"]), max(number(row["memory"]) for row in members)
    # Of n processes, each leaves (n - 1) / n of the spread part to the others, and sends that
    # share of its rows to them.
    measured_share = 1 - 1 / len(members)
    spread = (whole - part) / measured_share
    sent = number(members[0]["sent by all"]) / measured_share

    def estimate(processes: int) -> Row:
        share = 1 - 1 / processes
        each = (whole - spread * share) / facts[data]
        return {
            "processes": processes,
            "bytes per fact in each": round(each),
            "GiB of memory in each": round(each * FACTS / 2**30),
            "GiB sent by all": round(sent * share / facts[data] * FACTS / 2**30),
        }

    return [estimate(processes) for processes in PROCESSES]
