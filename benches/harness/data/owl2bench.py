"""The paper's benchmark, from a folder that the user supplies."""

import hashlib
import json
from pathlib import Path

from ..process import require, run
from .instance import Cache, Expected, Instance

# As Marconi, Rieti and Rosati report them for their prototype, on their machine.
PAPER_SECONDS = {
    "ampv": {1: 29.1, 5: 84.3, 10: 136.7, 50: 689.1},
    "mpv": {1: 80.7, 5: 2568.3, 10: 10621.6},
}

UNPACK = """import sys, zstandard
zstandard.ZstdDecompressor().copy_stream(open(sys.argv[1], "rb"), sys.stdout.buffer)"""


def instance(cache: Cache, source: Path, universities: int, python: Path) -> Instance:
    packed = source / f"universities-{universities}.nt.zst"
    require(packed.exists(), f"there is no {packed.name}")

    def unpack(folder: Path) -> None:
        run([python, "-c", UNPACK, packed], 600, folder / "data.nt").expect()

    folder = cache.folder(
        f"owl2bench-{universities}-{hashlib.sha256(packed.read_bytes()).hexdigest()[:8]}", unpack
    )
    known = json.loads((source / "expected.json").read_text())[str(universities)]
    expected = {"none": Expected(answers=known["none"]["answers"])}
    for semantics in ("mpv", "ampv"):
        of = known[semantics]
        expected[semantics] = Expected(of["sha256"], known["closure"], of["rounds"], of["answers"])
    return Instance(
        folder / "data.nt",
        source / "paper-ontology.ttl",
        source / "rules.policy",
        source / "policy.json",
        sorted(source.glob("queries/q*.rq"), key=lambda path: int(path.stem[1:])),
        expected,
    )
