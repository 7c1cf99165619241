"""Runs contenders in turn on one instance, and accepts their times only if the outputs agree."""

import json
import shutil
from dataclasses import dataclass, field
from pathlib import Path

from .bench import Bench
from .data.instance import Instance, count_lines
from .process import Command, Ended, require, run, sha256
from .results import Figure, Row, memory, ratio, seconds
from .setup import ROOT, memory_bytes

TIMEOUT = 300
# The peer is never stopped before it has had this many times Tacita's time.
PEER_FACTOR = 5
PEER_OUT_OF_MEMORY = 3


@dataclass
class Contender:
    """A command that writes a censor to `output`. With `expected`, it has a result of its own."""

    name: str
    command: Command
    output: Path
    timeout: float = TIMEOUT
    is_peer: bool = False
    runs_once: bool = False
    expected: str | None = None
    runs: list[Ended] = field(default_factory=list)
    gave_up: str | None = None

    @property
    def is_done(self) -> bool:
        return bool(self.gave_up or (self.runs_once and self.runs))

    @property
    def time(self) -> Figure:
        return seconds(*(ended.seconds for ended in self.runs))

    @property
    def memory(self) -> Figure:
        return memory(*(ended.peak_bytes for ended in self.runs))


def censor(
    bench: Bench, instance: Instance, semantics: str, *flags: str | int, binary: Path | None = None
) -> Contender:
    output = bench.scratch / "censor.nt"
    command = bench.tacita(
        "censor", instance, "--semantics", semantics, "-o", output, *flags, binary=binary
    )
    return Contender(" ".join(map(str, ["Tacita", *flags])), command, output)


def peer(bench: Bench, instance: Instance, semantics: str, timeout: float) -> Contender:
    output = bench.scratch / "peer.nt"
    command: Command = [
        bench.tools.python,
        ROOT / "benches/peers/sql_censor.py",
        *(instance.ontology, instance.json_policy, instance.data, output, semantics),
        f"memory_limit={min(8 << 30, memory_bytes() // 2)}B",
        "max_temp_directory_size=4GiB",
        f"temp_directory={bench.scratch / 'spill'}",
    ]
    return Contender("DuckDB", command, output, timeout, is_peer=True)


def race(bench: Bench, contenders: list[Contender], expected: str | None) -> str:
    """Gives the sha256 that all outputs share. None is left to be flushed during a later run."""
    source = "the expected one"
    for _ in range(bench.options.runs):
        for contender in (contender for contender in contenders if not contender.is_done):
            timeout = contender.timeout
            if contender.is_peer:
                timeout = max(timeout, PEER_FACTOR * contenders[0].time["median"])
            ended = run(contender.command, timeout)
            shutil.rmtree(bench.scratch / "spill", ignore_errors=True)
            if contender.is_peer and ended.code in (None, PEER_OUT_OF_MEMORY):
                contender.gave_up = (
                    "out of memory" if ended.code else f"did not finish in {timeout:.0f} s"
                )
                contender.output.unlink(missing_ok=True)
                continue
            contender.runs.append(ended.expect())
            digest = sha256(contender.output)
            contender.output.unlink()
            if contender.expected:
                require(digest == contender.expected, f"{contender.name} gave another output")
                continue
            if expected is None:
                expected, source = digest, f"that of {contender.name}"
            require(digest == expected, f"the output of {contender.name} differs from {source}")
    return expected or ""


def against_peer(
    bench: Bench, instance: Instance, semantics: str, peer_timeout: float | None
) -> Row:
    """The figures of a batch run. With no time-out the peer is left out."""
    facts = count_lines(instance.data)
    ours = censor(bench, instance, semantics)
    theirs = [peer(bench, instance, semantics, peer_timeout)] if peer_timeout else []
    expected = instance.expects(semantics).sha256
    race(bench, [ours, *theirs], expected)
    require(expected or any(other.runs for other in theirs), "nothing confirms the output")
    row: Row = {"facts": facts, "semantics": semantics, "Tacita": ours.time, "memory": ours.memory}
    for other in theirs:
        row["DuckDB"] = other.gave_up or other.time
        if not other.gave_up:
            row |= {"its memory": other.memory, "DuckDB / Tacita": ratio(other.time, ours.time)}
    return row


def count_rounds(bench: Bench, instance: Instance, semantics: str) -> tuple[int, list[int]]:
    """The size of the closure and what each round hides, from a run that is not timed."""
    stats = bench.scratch / "stats.json"
    run(
        bench.tacita("censor", instance, "--semantics", semantics, "--stats", stats), TIMEOUT
    ).expect()
    document = json.loads(stats.read_text())
    return document["closure"], document["rounds"]
