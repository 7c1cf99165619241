"""Whole dumps of university data, from file to file."""

import hashlib
import secrets
import socket
from contextlib import ExitStack
from pathlib import Path

from ..bench import Bench
from ..data.instance import Instance, count_lines
from ..data.owl2bench import PAPER_SECONDS
from ..process import Process, require, run, sha256
from ..race import TIMEOUT, against_peer, censor, count_rounds, race
from ..results import Row, Tables, memory, ratio, seconds

SEMANTICS = ("mpv", "ampv")
PEER_TIMEOUT = 120
PROCESSES = 4


def batch(bench: Bench) -> None:
    """mpv and ampv at each size against DuckDB, and against only parsing or copying the file"""
    for size in bench.options.sizes:
        label = bench.label(size)
        for semantics in SEMANTICS:
            with bench.case(f"{label}, {semantics}") as tables:
                instance = bench.universities(size)
                row = against_peer(bench, instance, semantics, PEER_TIMEOUT)
                tables["batch"].append({"data": label} | row)
                if bench.options.owl2bench:
                    tables["paper"].append(paper_row(bench, size, semantics, row))
        with bench.case(f"{label}, floors") as tables:
            tables["floors"].append({"data": label} | floors(bench, bench.universities(size)))


def paper_row(bench: Bench, size: int, semantics: str, measured: Row) -> Row:
    instance = bench.universities(size)
    closure, rounds = count_rounds(bench, instance, semantics)
    expected = instance.expects(semantics)
    require(
        (closure, rounds) == (expected.closure, expected.rounds),
        f"a closure of {closure} and the rounds {rounds} are not as expected",
    )
    theirs = PAPER_SECONDS[semantics].get(size)
    return {
        "universities": size,
        "semantics": semantics,
        "closure": closure,
        "hidden": sum(rounds),
        "by round": " + ".join(f"{count:,}" for count in rounds),
        "Tacita": measured["Tacita"],
        "the paper's prototype": f"{theirs:,} s" if theirs else "timed out",
    }


def floors(bench: Bench, instance: Instance) -> Row:
    facts, out = count_lines(instance.data), bench.scratch / "floor"
    parser, parsing, copying = bench.tools.parse_floor(), [], []
    for _ in range(bench.options.runs):
        parsing.append(run([parser, instance.data], TIMEOUT, out).expect().seconds)
        require(int(out.read_text()) == facts, "oxttl counts another number of facts")
        copying.append(run(["dd", "bs=1M", f"if={instance.data}"], TIMEOUT, out).expect().seconds)
        out.unlink()
    return {
        "file": memory(instance.data.stat().st_size),
        "parsing with oxttl": seconds(*parsing),
        "copying": seconds(*copying),
    }


def generated(bench: Bench) -> None:
    """mpv and ampv against DuckDB on a million generated facts, also with --owl2bench"""
    size = bench.size(15, 2)
    for semantics in SEMANTICS:
        with bench.case(f"generated {size}, {semantics}") as tables:
            instance = bench.generated(size)
            row = against_peer(bench, instance, semantics, PEER_TIMEOUT)
            rounds = len(count_rounds(bench, instance, semantics)[1])
            require(rounds > 2, f"the generated policy takes only {rounds} rounds")
            tables["batch"].append({"data": f"generated {size}"} | row)


def workers(bench: Bench) -> None:
    """one worker against two, at the largest size"""
    size = bench.options.sizes[-1]
    with bench.case(bench.label(size)) as tables:
        instance = bench.universities(size)
        count_lines(instance.data)
        one, two = (censor(bench, instance, "mpv", "--workers", count) for count in (1, 2))
        race(bench, [one, two], instance.expects("mpv").sha256)
        tables["workers"] += (
            {
                "data": bench.label(size),
                "workers": count,
                "time": contender.time,
                "memory": contender.memory,
                "speed-up": ratio(one.time, contender.time),
            }
            for count, contender in ((1, one), (2, two))
        )


def scaling(bench: Bench) -> None:
    """50 against 500 generated universities, whatever --sizes says; the larger runs once"""
    size = bench.size(50, 1)
    with bench.case(f"generated {size} and {10 * size}") as tables:
        instance = bench.generated(size)
        small_facts, small = count_lines(instance.data), censor(bench, instance, "mpv")
        digest = race(bench, [small], None)
        instance = bench.generated(10 * size)
        large_facts, large = count_lines(instance.data), censor(bench, instance, "mpv")
        large.runs.append(run(large.command, 3 * TIMEOUT).expect())
        require(
            sha256_before(large.output, f"/u{size:06}/".encode()) == digest,
            "the larger censor does not start with the smaller",
        )
        tables["scaling"] += (
            {
                "facts": facts,
                "time": contender.time,
                "memory": contender.memory,
                "bytes of memory per fact": round(contender.memory["median"] / facts),
                "growth in time": ratio(contender.time, small.time),
                "growth in memory": ratio(contender.memory, small.memory),
            }
            for facts, contender in ((small_facts, small), (large_facts, large))
        )


def sha256_before(path: Path, mark: bytes) -> str | None:
    """The digest of the lines before the first that has the mark, if one has it."""
    digest = hashlib.sha256()
    with path.open("rb") as lines:
        for line in lines:
            if mark in line:
                return digest.hexdigest()
            digest.update(line)
    return None


def cluster(bench: Bench) -> None:
    """four processes on loopback against one, once, at the largest size"""
    size = bench.options.sizes[-1]
    with bench.case(bench.label(size)) as tables:
        compare_cluster(bench, bench.universities(size), bench.label(size), tables)


def compare_cluster(bench: Bench, instance: Instance, label: str, tables: Tables) -> None:
    count_lines(instance.data)
    job = censor(bench, instance, "mpv", "--workers", 1)
    alone = run(job.command, TIMEOUT).expect()
    digest = sha256(job.output)
    require(instance.expects("mpv").sha256 in (None, digest), "the output is not the expected one")
    job.output.unlink()

    hosts, secret = bench.scratch / "hosts", bench.scratch / "secret"
    secret.touch(0o600)
    secret.write_text(secrets.token_hex(16))
    with ExitStack() as stack:
        free = [
            stack.enter_context(socket.create_server(("127.0.0.1", 0))) for _ in range(PROCESSES)
        ]
        hosts.write_text("".join(f"127.0.0.1:{port.getsockname()[1]}\n" for port in free))
    before = loopback_bytes()
    with ExitStack() as stack:
        shared = [*job.command, "--hosts", hosts, "--secret-file", secret, "--process"]
        processes = [stack.enter_context(Process([*shared, n])) for n in range(PROCESSES)]
        timeout = 20 + 10 * alone.seconds
        ends = [process.wait(timeout).expect() for process in processes]
    sent = loopback_bytes() - before
    require(sha256(job.output) == digest, "the processes wrote other bytes than one alone")

    for name, ended in [
        ("alone", alone),
        *((f"{n} of {PROCESSES}", e) for n, e in enumerate(ends)),
    ]:
        row: Row = {
            "data": label,
            "process": name,
            "memory": memory(ended.peak_bytes),
            "of one alone": ratio(memory(ended.peak_bytes), memory(alone.peak_bytes)),
        }
        if ended in (alone, ends[0]):
            row["time"] = seconds(ended.seconds)
        if ended is ends[0]:
            row["sent by all"] = memory(sent)
        tables["cluster"].append(row)


def loopback_bytes() -> int:
    devices = (line.split(":") for line in Path("/proc/net/dev").read_text().splitlines()[2:])
    return sum(int(counts.split()[0]) for name, counts in devices if name.strip() == "lo")
