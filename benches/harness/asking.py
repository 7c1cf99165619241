"""Puts queries to Tacita, by the command or through the endpoint."""

import re
import subprocess
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from .bench import Bench
from .data.instance import Instance, count_lines
from .process import Command, Ended, Failure, Process, require, run
from .race import TIMEOUT

WRONG_USAGE = 2


@dataclass(frozen=True)
class Answers:
    count: int
    seconds: float


def command(bench: Bench, name: str, instance: Instance, semantics: str) -> Command:
    """The semantics `none` stands for no policy."""
    if semantics == "none":
        return bench.tacita(name, replace(instance, policy=None))
    return bench.tacita(name, instance, "--semantics", semantics)


def run_query(
    bench: Bench, instance: Instance, semantics: str, query: Path, timeout: float
) -> Ended:
    words = [*command(bench, "query", instance, semantics), "--query", query]
    return run(words, timeout, bench.scratch / "answers.tsv")


def answers_of(bench: Bench, ended: Ended) -> Answers:
    """What the last `run_query` found, with the query's own time from its summary line."""
    times = re.findall(r"([\d.]+) s\b", ended.expect().messages.splitlines()[-1])
    require(times, f"the summary gives no time: {ended.messages[-300:]}")
    return Answers(count_lines(bench.scratch / "answers.tsv") - 1, float(times[0]))


@contextmanager
def endpoint(bench: Bench, instance: Instance, semantics: str) -> Iterator[str | None]:
    """The address of a running `tacita serve`, or None if the binary has no such command."""
    if semantics == "none":
        # The endpoint insists on a policy, so it gets one that matches nothing.
        policy = bench.scratch / "idle.policy"
        policy.write_text("RULE idle\nHIDE { ?x a <urn:x:absent> }\n")
        instance, semantics = replace(instance, policy=policy), "mpv"
    words = [*command(bench, "serve", instance, semantics), "--bind", "127.0.0.1:0"]
    with Process(words, stdout=subprocess.DEVNULL) as server:
        while not (address := re.search(r"http://127\.0\.0\.1:\d+(?=\D)", server.messages() + " ")):
            if server.has_ended(0.05):
                server.wait(0).expect(WRONG_USAGE)
                break
            if time.perf_counter() - server.started > TIMEOUT:
                raise Failure("tacita serve did not start")
        yield f"{address[0]}/sparql" if address else None


def request(address: str, query: Path) -> Answers:
    headers = {"Content-Type": "application/sparql-query", "Accept": "text/tab-separated-values"}
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    message = urllib.request.Request(address, query.read_bytes(), headers)
    started = time.perf_counter()
    with direct.open(message, timeout=TIMEOUT) as response:
        lines = sum(block.count(b"\n") for block in iter(lambda: response.read(1 << 16), b""))
    return Answers(lines - 1, time.perf_counter() - started)
