"""Loads `tacita serve` with 32 clients on loopback while updates flow.

It fails if a request fails other than by a stated limit, if an answer mixes two states or shows a
hidden fact, or if memory does not stay level. It reads the server's memory from /proc.
"""

import argparse
import http.client
import itertools
import json
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

CLIENTS = 32
PEOPLE = 20_000
GROUP = 8
TRANSACTIONS_PER_SECOND = 200
LIMIT_STATUSES = {422, 429, 504}
# How much more memory the last third of the run may take than the middle one.
MOST_GROWTH = 1.15

ONTOLOGY = "<x:has> <http://www.w3.org/2000/01/rdf-schema#domain> <x:Patient> .\n"
POLICY = "RULE consent HIDE { ?x <x:has> ?d } UNLESS { ?x <x:consents> <x:yes> }\n"
STATE = "SELECT ?state (COUNT(*) AS ?n) { ?x <x:consents> [] ; <x:has> ?state } GROUP BY ?state"
LEAK = """ASK { VALUES ?d { <x:flu> <x:state%d> }
    ?x <x:has> ?d FILTER NOT EXISTS { ?x <x:consents> [] } }"""
FRIENDS = "SELECT ?z { <x:p%d> <x:knows>/<x:knows> ?z . ?z a <x:Patient> FILTER(?z != <x:new%d>) }"


def state(number: int) -> Iterator[str]:
    """The facts that only this state has. All their subjects are new terms."""
    for member in range(GROUP):
        yield f"<x:m{number}-{member}> <x:has> <x:state{number}> ."
        yield f"<x:m{number}-{member}> <x:consents> <x:yes> ."
    yield f"<x:unwilling{number}> <x:has> <x:state{number}> ."


def data() -> Iterator[str]:
    yield from state(0)
    for person in range(PEOPLE):
        yield f"<x:p{person}> <x:has> <x:flu> ."
        for step in (1, 7, 49):
            yield f"<x:p{person}> <x:knows> <x:p{(person + step) % PEOPLE}> ."


def update(path: Path, end: float) -> int:
    """Appends transactions that each replace one state by the next. Returns their number."""
    started, number = time.monotonic(), 0
    with path.open("a") as file:
        while time.monotonic() < end:
            rows = [f"D {fact}" for fact in state(number)] + [
                f"A {fact}" for fact in state(number + 1)
            ]
            print("TX .", *rows, "TC .", sep="\n", file=file, flush=True)
            number += 1
            time.sleep(max(0.0, started + number / TRANSACTIONS_PER_SECOND - time.monotonic()))
    return number


def client(address: str, seed: int, end: float) -> tuple[Counter[int], int]:
    """Checks answers until the end. Returns the count of each status, and the last state seen."""
    rng, statuses, seen = random.Random(seed), Counter[int](), 0
    connection = http.client.HTTPConnection(address, timeout=60)
    for kind in itertools.cycle([STATE, LEAK, FRIENDS]):
        if time.monotonic() > end:
            break
        values = {STATE: (), LEAK: (seen,), FRIENDS: (rng.randrange(PEOPLE), rng.getrandbits(60))}[
            kind
        ]
        # The server closes a connection after a minute, perhaps just as a request is sent.
        if statuses.total() % 200 == 0:
            connection.close()
        connection.request(
            "POST",
            "/sparql",
            (kind % values).encode(),
            {"Content-Type": "application/sparql-query"},
        )
        response = connection.getresponse()
        body = response.read()
        statuses[response.status] += 1
        if response.status in LIMIT_STATUSES:
            continue
        assert response.status == 200, (response.status, body)
        answers = json.loads(body)
        if kind == LEAK:
            assert answers["boolean"] is False, "a hidden fact shows"
            continue
        rows = answers["results"]["bindings"]
        if kind == FRIENDS:
            assert len(rows) == 9, rows
        else:
            assert [row["n"]["value"] for row in rows] == [str(GROUP)], f"mixed states: {rows}"
            number = int(rows[0]["state"]["value"].removeprefix("x:state"))
            assert number >= seen, "an older state has come back"
            seen = number
    return statuses, seen


def resident_megabytes(process: int) -> float:
    status = Path(f"/proc/{process}/status").read_text()
    return int(status.split("VmRSS:")[1].split()[0]) / 1024


def load(server: subprocess.Popen[str], updates: Path, seconds: float) -> None:
    assert server.stderr is not None
    line = server.stderr.readline()
    assert line.startswith("listening on http://"), line + server.stderr.read()
    address, end, memory = line.split("/")[2], time.monotonic() + seconds, []
    with ThreadPoolExecutor(CLIENTS + 1) as pool:
        writer = pool.submit(update, updates, end)
        clients = [pool.submit(client, address, seed, end) for seed in range(CLIENTS)]
        while time.monotonic() < end:
            memory.append(resident_megabytes(server.pid))
            time.sleep(seconds / 100)
        results = [each.result() for each in clients]
    statuses = sum((counts for counts, _ in results), Counter[int]())
    last, written, third = max(seen for _, seen in results), writer.result(), len(memory) // 3
    middle, late = statistics.median(memory[third:-third]), statistics.median(memory[-third:])
    print(f"{statuses[200] / seconds:.0f} queries per second from {CLIENTS} clients")
    print(f"statuses: {dict(statuses)}")
    print(f"{written} transactions written, {last} seen applied")
    print(f"memory {middle:.0f} MB in the middle third, {late:.0f} MB in the last")
    if last < written / 2:
        sys.exit("the updates fall behind")
    if late > MOST_GROWTH * middle:
        sys.exit("memory does not stay level")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("binary", type=Path, help="the tacita program")
    parser.add_argument(
        "seconds", type=float, nargs="?", default=60, help="how long to run (default: 60)"
    )
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for file, text in {
            "o.nt": ONTOLOGY,
            "p.policy": POLICY,
            "d.nt": "\n".join(data()),
            "u.rdfp": "",
        }.items():
            (folder / file).write_text(text)
        flags = "serve d.nt --ontology o.nt --policy p.policy --updates u.rdfp --bind 127.0.0.1:0"
        command = [str(arguments.binary.resolve()), *flags.split()]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.PIPE, text=True) as server:
            try:
                load(server, folder / "u.rdfp", arguments.seconds)
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
