"""Random facts of an instance, for transactions to delete and add."""

import re
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random

from .instance import Cache, Instance
from .vocabulary import TYPE

MOST_POLICY_FACTS = 25_000
FACTS_LEFT_OUT = 100


@dataclass(frozen=True)
class Samples:
    of_policy: Path
    """Facts whose class or property the policy names."""
    of_all: Path
    """A tenth of the data."""
    remaining: Path
    """The data without the first FACTS_LEFT_OUT of `of_policy`."""


def samples(cache: Cache, instance: Instance) -> Samples:
    def files(folder: Path) -> Samples:
        return Samples(folder / "of-policy.nt", folder / "of-all.nt", folder / "remaining.nt")

    def write(folder: Path) -> None:
        names = set(re.findall(r":(\w+)\(", instance.json_policy.read_text()))

        def is_in_policy(line: bytes) -> bool:
            _, predicate, rest = line.decode().split(" ", 2)
            return (rest if predicate == TYPE else predicate).split("#")[-1].split(">")[0] in names

        with instance.data.open("rb") as data:
            lines = data.readlines()
        drawn = Random(1).sample(lines, len(lines))
        of_policy = list(islice(filter(is_in_policy, drawn), MOST_POLICY_FACTS))
        left_out = set(of_policy[:FACTS_LEFT_OUT])
        files(folder).of_policy.write_bytes(b"".join(of_policy))
        files(folder).of_all.write_bytes(b"".join(drawn[: len(drawn) // 10]))
        with files(folder).remaining.open("wb") as out:
            out.writelines(line for line in lines if line not in left_out)

    return files(cache.folder(f"{instance.data.parent.name}-samples", write))
