"""Data of awkward shapes. Each is built so that its censor is known, under both semantics."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

from ..process import in_ascii
from .instance import Cache, Expected, Instance
from .vocabulary import TYPE, Rule, iri, write_schema

DEPTH = 50


def fact(subject: str, predicate: str, value: str) -> str:
    return (
        f"{iri(subject)} {TYPE if predicate == 'a' else iri(predicate)} "
        f"{value if value[0] == chr(34) else iri(value)} .\n"
    )


@dataclass
class Shape:
    rules: list[Rule]
    axioms: str = ""
    asserted: list[str] = field(default_factory=list)
    published: list[str] = field(default_factory=list)

    def add(self, subject: str, predicate: str, value: str, is_published: bool = True) -> None:
        self.asserted.append(fact(subject, predicate, value))
        if is_published:
            self.published.append(self.asserted[-1])


def instance(cache: Cache, make: Callable[..., Shape], *parameters: int) -> Instance:
    def write(folder: Path) -> None:
        shape = make(*parameters)
        write_schema(folder, shape.axioms, shape.rules)
        with (folder / "data.nt").open("w", encoding="utf-8") as out:
            out.writelines(shape.asserted)
        digest = hashlib.sha256()
        for line in sorted(shape.published):
            digest.update(in_ascii(line.encode()))
        (folder / "sha256").write_text(digest.hexdigest())

    folder = cache.folder("-".join([make.__name__, *map(str, parameters)]), write)
    expected = Expected((folder / "sha256").read_text())
    return Instance.in_folder(folder, {"mpv": expected, "ampv": expected})


def cascade(rounds: int) -> Shape:
    """A chain that loses its last link in each round, and a loop that stays."""
    shape = Shape([Rule("leads-on", "?x :next ?y", "?y :next _:z")])
    for i in range(rounds):
        shape.add(f"n{i}", "next", f"n{i + 1}", is_published=False)
    shape.add("loop", "next", "loop")
    return shape


def hub(atoms: int, has_head: bool, spokes: int) -> Shape:
    """One subject with `spokes` facts for each atom, and a small one that meets the head."""
    body = " . ".join(f"?x :p{atom} ?v{atom}" for atom in range(atoms))
    shape = Shape([Rule("hub", body, "?x a :Cleared" if has_head else "")])
    shape.add("small", "a", "Cleared")
    shape.add("partial", "p0", "v")
    for atom in range(atoms):
        shape.add("small", f"p{atom}", "v", is_published=has_head)
        for i in range(spokes):
            shape.add("hub", f"p{atom}", f"v{atom}-{i}", is_published=False)
    return shape


def exploding_join(spokes: int) -> Shape:
    """A hub whose head needs every pair, so that no semijoin can stand in for the images."""
    shape = hub(2, False, spokes)
    shape.rules = [Rule("pairs", "?x :p0 ?a . ?x :p1 ?b", "?a :knows ?b")]
    shape.add("v0-0", "knows", "v1-0")
    return shape


def many_rules(rules: int, subjects: int) -> Shape:
    shape = Shape(
        [Rule(f"r{k}", f"?x a :C{k} . ?x :p{k} ?y", f"?x :consent{k} _:c") for k in range(rules)]
    )
    random = Random(1)
    for i in range(subjects):
        k, consents = random.randrange(rules), random.random() < 0.7
        shape.add(f"s{i}", "a", f"C{k}", consents)
        shape.add(f"s{i}", f"p{k}", f"s{random.randrange(subjects)}", consents)
        shape.add(f"s{i}", f"consent{k if consents else (k + 1) % rules}", "form")
    return shape


def deep_hierarchy(chains: int, subjects: int) -> Shape:
    """Chains of subclasses with members at the bottom, and a rule on each middle class."""
    middle = DEPTH // 2
    shape = Shape([Rule(f"r{k}", f"?x a :C{k}_{middle}", "?x :consent _:c") for k in range(chains)])
    shape.axioms = "".join(
        f":C{k}_{level} rdfs:subClassOf :C{k}_{level - 1} .\n"
        for k in range(chains)
        for level in range(1, DEPTH)
    )
    for i in range(subjects):
        k, consents = i % chains, i % 3 > 0
        shape.add(f"s{i}", "a", f"C{k}_{DEPTH - 1}", is_published=False)
        if consents:
            shape.add(f"s{i}", "consent", "form")
        levels = range(DEPTH if consents else middle)
        shape.published += (fact(f"s{i}", "a", f"C{k}_{level}") for level in levels)
    return shape


def large_ontology(classes: int, rules: int) -> Shape:
    """Levels of equal width, each class under a random one of the level above. It has no data."""
    random, width = Random(1), classes // DEPTH

    def any_class() -> str:
        return f":C{random.randrange(classes)}"

    return Shape(
        [
            Rule(f"r{k}", f"?x a {any_class()} . ?x :p{k} ?y", f"?y a {any_class()}")
            for k in range(rules)
        ],
        "".join(
            f":C{i} rdfs:subClassOf :C{(i // width - 1) * width + random.randrange(width)} .\n"
            for i in range(width, classes)
        ),
    )


def long_literals(documents: int) -> Shape:
    """Texts of about 4 kB, with a few escapes and letters outside ASCII."""
    shape = Shape([Rule("drafts", "?d a :Draft . ?d :text ?t", "?d :releasedBy _:p")])
    random = Random(1)
    words = [f"w{random.getrandbits(24):x}" for _ in range(500)] + ["café", '\\"so\\"', "end\\n"]
    for i in range(documents):
        is_draft, is_released = i % 4 == 0, i % 8 == 0
        text = " ".join(random.choices(words, k=500))
        shape.add(f"d{i}", "a", "Draft" if is_draft else "Report", is_released or not is_draft)
        shape.add(f"d{i}", "text", f'"{text}"', is_released or not is_draft)
        if is_released:
            shape.add(f"d{i}", "releasedBy", "editor")
    return shape


def transitive_chain(links: int) -> Shape:
    """A chain with nothing hidden, and beside it one violation that keeps the axiom active."""
    shape = Shape([Rule("sealed", "?x :within ?y . ?y a :Sealed")])
    shape.axioms = ":within a owl:TransitiveProperty .\n"
    shape.add("file", "within", "vault", is_published=False)
    shape.add("vault", "a", "Sealed", is_published=False)
    for i in range(links):
        shape.add(f"n{i}", "within", f"n{i + 1}")
        shape.published += (fact(f"n{i}", "within", f"n{j}") for j in range(i + 2, links + 1))
    return shape
