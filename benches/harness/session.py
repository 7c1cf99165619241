"""Drives `tacita stream` through pipes. It sleeps in `select` while the stream works."""

import fcntl
import json
import os
import select
import subprocess
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from .bench import Bench
from .data.instance import Instance
from .process import Failure, Process, require, sha256

TIMEOUT = 120
PIPE_BYTES = 1 << 20


def transaction(operation: bytes, facts: Iterable[bytes]) -> bytearray:
    block = bytearray(b"TX .\n")
    for fact in facts:
        block += operation + b" " + fact
    block += b"TC .\n"
    return block


@dataclass(frozen=True)
class Applied:
    """Some transactions: the time from their first byte to their last log line, and the log."""

    seconds: float
    micros: list[int]
    added: int
    removed: int


class Session:
    def __init__(self, process: Process, output: Path) -> None:
        updates, log = process.child.stdin, process.child.stdout
        assert updates and log
        self.process, self.output = process, output
        self.updates, self.log = updates.fileno(), log.fileno()
        os.set_blocking(self.updates, False)
        for pipe in (self.updates, self.log):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, PIPE_BYTES)
        self.apply(transaction(b"D", [b"<urn:x:absent> <urn:x:absent> <urn:x:absent> .\n"]))
        self.start_seconds = time.perf_counter() - process.started

    def apply(self, patch: bytes | bytearray, transactions: int = 1) -> Applied:
        unsent, log, lines = memoryview(patch), bytearray(), 0
        started = time.perf_counter()
        while lines < transactions:
            left = max(0, started + TIMEOUT - time.perf_counter())
            readable, writable, _ = select.select(
                [self.log], [self.updates] if unsent else [], [], left
            )
            require(left, f"tacita stream did not finish in {TIMEOUT} s")
            if readable:
                if not (chunk := os.read(self.log, 1 << 16)):
                    raise Failure(f"tacita stream ended: {self.process.wait(10).messages[-600:]}")
                log += chunk
                lines += chunk.count(b"\n")
            elif writable:
                unsent = unsent[os.write(self.updates, unsent) :]
        elapsed = time.perf_counter() - started
        micros, added, removed = [], 0, 0
        for entry in map(json.loads, log.splitlines()):
            require(entry["status"] == "applied", f"a transaction was {entry['status']}")
            micros.append(entry["micros"])
            added, removed = added + entry["added"], removed + entry["removed"]
        return Applied(elapsed, micros, added, removed)

    def finish(self, expected: str | None) -> int:
        """Checks the published facts at exit, and gives the peak memory."""
        ended = self.process.stop(TIMEOUT).expect()
        require(
            sha256(self.output) == expected, "the stream ended with other facts than a batch run"
        )
        self.output.unlink()
        return ended.peak_bytes


@contextmanager
def stream(
    bench: Bench,
    instance: Instance,
    semantics: str = "mpv",
    *flags: str,
    binary: Path | None = None,
) -> Iterator[Session]:
    output, deltas = bench.scratch / "stream.nt", bench.scratch / "deltas.rdfp"
    command = [
        *bench.tacita("stream", instance, "--semantics", semantics, *flags, binary=binary),
        *("--updates", "-", "--follow", "--log", "-", "--deltas", deltas, "-o", output),
    ]
    with Process(command, stdout=subprocess.PIPE, stdin=subprocess.PIPE) as process:
        yield Session(process, output)
    deltas.unlink()
