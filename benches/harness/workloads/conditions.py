"""Policies with conditions, against the same data under a policy with none."""

from dataclasses import replace

from ..bench import Bench
from ..data import conditions, shapes
from ..data.instance import Instance, count_lines
from ..process import run, sha256
from ..race import censor, race
from ..results import Row, ratio
from .comparisons import SLOW_TIMEOUT


def when(bench: Bench) -> None:
    """conditions and a variable property at the largest size, and a path over a thesaurus"""
    size = bench.options.sizes[-1]
    with bench.case(bench.label(size)) as tables:
        usual = bench.universities(size)
        text = usual.policy.read_text() if usual.policy else ""
        members = ":Woman" if bench.options.owl2bench else ":Minor"
        instances = {"as it is": usual}
        for label, policy in {
            "rewritten with conditions": conditions.with_conditions(text),
            f"all about whoever is a {members}": conditions.all_about(text, members),
        }.items():
            path = bench.scratch / f"{len(instances)}.policy"
            path.write_text(policy)
            instances[label] = replace(usual, policy=path, expected={})
        tables["conditions"] += (
            {"data": bench.label(size)} | row for row in rows(bench, instances)
        )
    concepts, coded = bench.size(500_000, 200), bench.size(1_000_000, 400)
    with bench.case(label := f"a thesaurus of {concepts:,}") as tables:
        instances = {
            name: shapes.instance(bench.cache, conditions.thesaurus, concepts, coded, has_condition)
            for has_condition, name in enumerate(("no condition", "a path of any length"))
        }
        tables["conditions"] += ({"data": label} | row for row in rows(bench, instances))


def rows(bench: Bench, instances: dict[str, Instance]) -> list[Row]:
    """The policies take turns. Each ratio is to the first."""
    contenders = []
    for instance in instances.values():
        count_lines(instance.data)
        contenders.append(replace(censor(bench, instance, "mpv"), expected=digest(bench, instance)))
    race(bench, contenders, None)
    return [
        {
            "policy": label,
            "time": contender.time,
            "memory": contender.memory,
            "against the first": ratio(contender.time, contenders[0].time),
        }
        for label, contender in zip(instances, contenders, strict=True)
    ]


def digest(bench: Bench, instance: Instance) -> str:
    """The known result, or else that of the other engine."""
    if known := instance.expects("mpv").sha256:
        return known
    reference = censor(bench, instance, "mpv", "--engine", "collections")
    run(reference.command, SLOW_TIMEOUT).expect()
    result = sha256(reference.output)
    reference.output.unlink()
    return result
