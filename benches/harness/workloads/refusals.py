"""How soon input past a limit is refused, with little memory to spare."""

from dataclasses import replace
from pathlib import Path

from ..bench import Bench
from ..data import shapes
from ..data.instance import Instance
from ..process import require, run
from ..results import Row, memory, seconds

DATA_CAP = 4 * 10**9
TIMEOUT = 60
REFUSED = 3


def refusals(bench: Bench) -> None:
    """a 2 GB line, a million nested brackets and a join that explodes, once each, within 4 GB"""
    megabytes, depth = bench.size(2000, 2), bench.size(1_000_000, 5000)

    def write_line(folder: Path) -> None:
        with (folder / "data.nt").open("wb") as out:
            out.write(b'<urn:x:s> <urn:x:p> "')
            out.writelines([b"x" * 10**6] * megabytes)
            out.write(b'" .\n')

    def write_brackets(folder: Path) -> None:
        nest = "[ :p " * depth + ":o" + " ]" * depth
        (folder / "data.ttl").write_text(f"PREFIX : <urn:x:>\n:s :p {nest} .\n")

    def with_data(path: Path) -> Instance:
        return replace(shapes.instance(bench.cache, shapes.cascade, 1), data=path)

    with bench.case(label := f"a line of {megabytes:,} MB") as tables:
        instance = with_data(bench.cache.folder(f"line-{megabytes}", write_line) / "data.nt")
        tables["refusals"].append(refuse(bench, label, instance, "--max-line-bytes"))
    with bench.case(label := f"{depth:,} nested brackets") as tables:
        instance = with_data(bench.cache.folder(f"nest-{depth}", write_brackets) / "data.ttl")
        tables["refusals"].append(refuse(bench, label, instance, "nest"))
    spokes = bench.size(100_000, 100)
    with bench.case(label := f"a join of {spokes:,} by {spokes:,}") as tables:
        instance = shapes.instance(bench.cache, shapes.exploding_join, spokes)
        tables["refusals"].append(refuse(bench, label, instance, "--max-images"))


def refuse(bench: Bench, label: str, instance: Instance, limit: str) -> Row:
    """`limit` must occur in the message. If it is a flag, a quick run lowers it."""
    output = bench.scratch / "censor.nt"
    lowered = [limit, "1000"] if bench.options.quick and limit.startswith("--") else []
    command = bench.tacita("censor", instance, "-o", output, *lowered)
    ended = run(command, TIMEOUT, data_cap=DATA_CAP).expect(REFUSED)
    # The name of the file could hold the word too.
    message = ended.messages.replace(str(instance.data), "")
    require(limit in message, f"the refusal does not name the limit: {message[:600]}")
    require(not output.exists(), "the refusal left an output")
    return {
        "input": label,
        "refused after": seconds(ended.seconds),
        "memory": memory(ended.peak_bytes),
    }
