"""Data and policies that are hard on one part of the engine."""

from itertools import product

from ..bench import Bench
from ..data import shapes
from ..data.instance import Instance
from ..process import require, run
from ..race import TIMEOUT, against_peer, count_rounds
from ..results import Row, memory, seconds
from ..session import stream, transaction

# Where the peer needs hours, waiting longer tells nothing more.
HOPELESS = 10
PEER_TIMEOUT = 30


def cascade(bench: Bench) -> None:
    """chains of 10,000 and 100,000 facts, of which each round hides one"""
    short = bench.size(10_000, 10)
    for rounds, peer_timeout in ((short, bench.size(HOPELESS, PEER_TIMEOUT)), (10 * short, None)):
        label = f"a cascade of {rounds:,} rounds"
        with bench.case(label) as tables:
            instance = shapes.instance(bench.cache, shapes.cascade, rounds)
            row = against_peer(bench, instance, "mpv", peer_timeout)
            if rounds == short:
                hidden = count_rounds(bench, instance, "mpv")[1]
                require(hidden == [1] * rounds, "the chain does not lose one fact in each round")
            tables["shapes"].append({"data": label} | row)


def hubs(bench: Bench) -> None:
    """two and three atoms with 100,000 facts each on one subject, in batch and in a stream"""
    spokes = bench.size(100_000, 20)
    variants = product((2, 3), (False, True), ("mpv", "ampv"))
    for number, (atoms, has_head, semantics) in enumerate(variants):
        label = f"{atoms} atoms, {'a head' if has_head else 'no head'}"
        with bench.case(f"{label}, {semantics}") as tables:
            instance = shapes.instance(bench.cache, shapes.hub, atoms, has_head, spokes)
            peer_timeout = None if number else bench.size(HOPELESS, PEER_TIMEOUT)
            row = against_peer(bench, instance, semantics, peer_timeout)
            tables["hubs"].append({"hub": label} | row)
            row = hub_stream(bench, instance, semantics, atoms * spokes if has_head else None)
            tables["hub-streams"].append({"hub": label, "semantics": semantics} | row)


def hub_stream(bench: Bench, instance: Instance, semantics: str, revealed: int | None) -> Row:
    spoke = [shapes.fact("hub", "p0", "fresh").encode()]
    head = [shapes.fact("hub", "a", "Cleared").encode()]
    with stream(bench, instance, semantics) as session:
        added = session.apply(transaction(b"A", spoke))
        require(added.added == added.removed == 0, "a new fact of the hub was published")
        row: Row = {
            "start-up": seconds(session.start_seconds),
            "one more fact": seconds(added.seconds),
        }
        if revealed:
            on, off = (session.apply(transaction(operation, head)) for operation in (b"A", b"D"))
            require(on.added == off.removed == revealed + 2, "the head did not reveal the hub")
            row |= {"adding the head": seconds(on.seconds), "deleting it": seconds(off.seconds)}
        return row | {"memory": memory(session.finish(instance.expects(semantics).sha256))}


def many_rules(bench: Bench) -> None:
    """200 rules, each on its own class and properties"""
    rules = bench.size(200, 10)
    with bench.case(label := f"{rules} rules") as tables:
        instance = shapes.instance(bench.cache, shapes.many_rules, rules, bench.size(200_000, 200))
        tables["shapes"].append(
            {"data": label} | against_peer(bench, instance, "mpv", PEER_TIMEOUT)
        )


def hierarchy(bench: Bench) -> None:
    """classes 50 deep, and the time to compile 100,000 of them with 500 rules"""
    with bench.case(label := f"a hierarchy {shapes.DEPTH} deep") as tables:
        size = bench.size(20, 2), bench.size(20_000, 20)
        instance = shapes.instance(bench.cache, shapes.deep_hierarchy, *size)
        tables["shapes"].append(
            {"data": label} | against_peer(bench, instance, "mpv", PEER_TIMEOUT)
        )
    with bench.case("compile") as tables:
        classes, rules = bench.size(100_000, 500), bench.size(500, 5)
        instance = shapes.instance(bench.cache, shapes.large_ontology, classes, rules)
        command = [bench.tools.tacita, "compile", *instance.arguments()[1:]]
        program = bench.scratch / "program.dl"
        runs = [run(command, TIMEOUT, program).expect() for _ in range(bench.options.runs)]
        require(f"p{rules - 1}".encode() in program.read_bytes(), "the program lacks the last rule")
        tables["compile"].append(
            {
                "classes": classes,
                "depth": shapes.DEPTH,
                "rules": rules,
                "time": seconds(*(ended.seconds for ended in runs)),
                "memory": memory(*(ended.peak_bytes for ended in runs)),
            }
        )


def literals(bench: Bench) -> None:
    """200 MB that are mostly literals of 4 kB"""
    with bench.case(label := "literals of 4 kB") as tables:
        instance = shapes.instance(bench.cache, shapes.long_literals, bench.size(50_000, 20))
        tables["shapes"].append(
            {"data": label} | against_peer(bench, instance, "mpv", PEER_TIMEOUT)
        )


def transitive(bench: Bench) -> None:
    """a transitive chain with nothing hidden; the DuckDB censor has no transitivity"""
    links = bench.size(1000, 20)
    with bench.case(label := f"a transitive chain of {links:,}") as tables:
        instance = shapes.instance(bench.cache, shapes.transitive_chain, links)
        tables["shapes"].append({"data": label} | against_peer(bench, instance, "mpv", None))
