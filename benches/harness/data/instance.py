"""The files of one run, and the cache that holds them."""

import hashlib
import multiprocessing
import os
import shutil
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ..process import require


@dataclass(frozen=True)
class Expected:
    """What is known of a censor without running Tacita."""

    sha256: str | None = None
    closure: int | None = None
    rounds: list[int] | None = None
    answers: list[int] | None = None


@dataclass(frozen=True)
class Instance:
    data: Path
    ontology: Path
    policy: Path | None
    json_policy: Path
    queries: list[Path] = field(default_factory=list)
    expected: dict[str, Expected] = field(default_factory=dict)

    @staticmethod
    def in_folder(folder: Path, expected: dict[str, Expected]) -> "Instance":
        names = ("data.nt", "ontology.ttl", "rules.policy", "policy.json")
        data, ontology, policy, json_policy = (folder / name for name in names)
        return Instance(data, ontology, policy, json_policy, sorted(folder.glob("*.rq")), expected)

    def arguments(self) -> list[str | Path]:
        policy: list[str | Path] = ["--policy", self.policy] if self.policy else []
        return [self.data, "--ontology", self.ontology, *policy]

    def expects(self, semantics: str) -> Expected:
        return self.expected.get(semantics, Expected())


def count_lines(path: Path) -> int:
    """Counting also brings the file into the page cache, so that no contender pays for that."""
    with path.open("rb") as file:
        return sum(block.count(b"\n") for block in iter(lambda: file.read(1 << 20), b""))


class Cache:
    """Folders that are made once for each version of the code in this package."""

    def __init__(self, root: Path) -> None:
        sources = sorted(Path(__file__).parent.glob("*.py"))
        self.version = hashlib.sha256(b"".join(map(Path.read_bytes, sources))).hexdigest()
        self.root = root

    def folder(self, name: str, fill: Callable[[Path], None]) -> Path:
        folder = self.root / name
        stamp = folder / "version"
        if stamp.exists() and stamp.read_text() == self.version:
            return folder
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
        # The harness must stay small, because its size is the least peak that a child can report.
        maker = multiprocessing.get_context("fork").Process(target=fill, args=[folder])
        maker.start()
        maker.join()
        require(maker.exitcode == 0, f"could not make the data {name}")
        for path in folder.iterdir():
            with path.open("rb") as file:
                os.fsync(file.fileno())
        stamp.write_text(self.version)
        return folder
