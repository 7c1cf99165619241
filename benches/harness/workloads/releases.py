"""A release with its search for echoes, against the censor that it builds on."""

import json

from ..bench import Bench
from ..data.instance import Instance, count_lines
from ..process import run
from ..race import TIMEOUT, Contender, censor, race
from ..results import ratio


def publish(bench: Bench) -> None:
    """publish against censor --asserted-only, at the largest size"""
    size = bench.options.sizes[-1]
    with bench.case(bench.label(size)) as tables:
        instance, output = bench.universities(size), bench.scratch / "release.nt"
        count_lines(instance.data)
        commands = {
            "publish": accepting(bench, instance),
            "publish --accept-echo all": ["--accept-echo=all"],
        }
        contenders = {"censor --asserted-only": censor(bench, instance, "mpv", "--asserted-only")}
        for name, flags in commands.items():
            command = bench.tacita("publish", instance, "-o", output, *flags)
            contenders[name] = Contender(name, command, output)
        # The data has no blank node and the ontology no fact, so all write the same bytes.
        race(bench, list(contenders.values()), None)
        first = contenders["censor --asserted-only"]
        tables["releases"] += (
            {
                "data": bench.label(size),
                "command": name,
                "time": contender.time,
                "memory": contender.memory,
                "against the first": ratio(contender.time, first.time),
            }
            for name, contender in contenders.items()
        )


def accepting(bench: Bench, instance: Instance) -> list[str]:
    """The flags that accept each echo, so that a run both searches and writes."""
    stats = bench.scratch / "stats.json"
    run(bench.tacita("publish", instance, "-o", "/dev/null", "--stats", stats), TIMEOUT)
    echoes = json.loads(stats.read_text())["echoes"]
    return sorted({f"--accept-echo={echo['accept_echo']}" for echo in echoes})
