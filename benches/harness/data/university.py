"""Seeded university data, of about 70,000 facts a university, with an ontology and a policy.

A university changes nothing about those before it, and its subjects sort after theirs. So the
censor of a small size is the start of the censor of any larger one.
"""

from collections.abc import Iterator
from pathlib import Path
from random import Random

from .instance import Cache, Instance
from .vocabulary import PREFIX, TYPE, Rule, iri, write_schema

SEED = 1
DEPARTMENTS = 16
STAFF = 40

AXIOMS = """
:University rdfs:subClassOf :Institution .
:Department rdfs:subClassOf :Institution .
:Student rdfs:subClassOf :Person .
:Staff rdfs:subClassOf :Person ; owl:disjointWith :Course .
:Undergraduate rdfs:subClassOf :Student .
:Doctoral rdfs:subClassOf :Student ,
    [ a owl:Restriction ; owl:onProperty :supervisedBy ; owl:someValuesFrom :Staff ] .
:Minor rdfs:subClassOf :Person .
:Tenured rdfs:subClassOf :Staff ,
    [ a owl:Restriction ; owl:onProperty :lectures ; owl:someValuesFrom :Course ] .
:Visiting rdfs:subClassOf :Staff .
:unitOf rdfs:domain :Department .
:studiesAt rdfs:subPropertyOf :belongsTo ; rdfs:domain :Student .
:employedBy rdfs:subPropertyOf :belongsTo ; rdfs:domain :Staff .
:lectures rdfs:domain :Staff ; rdfs:range :Course .
:attends rdfs:domain :Student ; rdfs:range :Course .
:failed rdfs:subPropertyOf :attends .
:supervises owl:inverseOf :supervisedBy .
:roomsWith a owl:SymmetricProperty .
:hardshipGrant rdfs:domain :Funded .
:meritGrant rdfs:domain :Funded .
:graduatedFrom rdfs:range :University .
"""

# Hiding a visitor's post hides their supervisions, then the theses, then the reviews of those.
RULES = [
    Rule("minors", "?s a :Minor . ?s :roomsWith ?t", "?s :guardianConsent _:c"),
    Rule("minor-grants", "?s a :Minor . ?s :hardshipGrant _:g"),
    Rule("failures", "?s :failed ?c", "?s :consent _:c"),
    Rule("failures-of-funded", "?s :failed ?c . ?s a :Funded", "?s :meritGrant _:g"),
    Rule("visitors", "?p a :Visiting . ?p :employedBy ?d", "?p :consent _:c"),
    Rule("supervisors", "?p :supervises ?s", "?p :employedBy _:d . ?p :lectures _:c"),
    Rule("theses", "?s :wrote ?t", "?s :supervisedBy ?p . ?p :employedBy _:d"),
    Rule("reviews", "?p :reviewed ?t", "_:s :wrote ?t"),
    Rule("salaries", "?p :salary ?amount", "?p a :Tenured . ?p :consent _:c"),
    Rule("contacts", "?s a :Undergraduate . ?s :email _:m", "?s :consent _:c"),
]

QUERIES = [
    "?s ?t WHERE { ?s :roomsWith ?t }",
    "?s WHERE { ?s a :Funded }",
    "?s WHERE { ?s :supervisedBy [] }",
    "?p ?d WHERE { ?p a :Staff ; :belongsTo ?d }",
    "?s ?c WHERE { ?s :supervisedBy ?p . ?p :lectures ?c . ?s :attends ?c }",
]

Fact = tuple[str, str, str]


def department(random: Random, university: int, number: int, staff: int) -> Iterator[Fact]:
    """Facts whose predicate is a local name, or `a` with a local name as the object."""

    def site(university: int) -> str:
        return f"<http://example.org/u{university:06}/"

    def named(kind: str, count: int) -> list[str]:
        return [f"{site(university)}d{number}/{kind}{i}>" for i in range(count)]

    def chance(share: float) -> bool:
        return random.random() < share

    def person(who: str, kind: str) -> Iterator[Fact]:
        yield who, "a", kind
        yield who, "name", f'"Person {random.getrandbits(20)}"'
        yield who, "email", f'"m{random.getrandbits(32):x}@example.org"'
        if chance(0.6):
            yield who, "consent", f'"form {random.getrandbits(6)}"'

    (unit,) = named("unit", 1)
    teachers, courses = named("staff", staff), named("course", 2 * staff)
    students = named("student", 10 * staff + staff // 8)
    if number == 0:
        yield site(university) + ">", "a", "University"
    yield unit, "unitOf", site(university) + ">"
    for teacher in teachers:
        yield from person(teacher, "Visiting" if chance(0.4) else "Tenured")
        yield teacher, "employedBy", unit
        yield teacher, "graduatedFrom", site(random.randint(0, university)) + ">"
        yield teacher, "salary", f'"band {random.getrandbits(4)}"'
    for course in courses:
        yield random.choice(teachers), "lectures", course
        yield course, "name", f'"Course {random.getrandbits(16)}"'
    for student, neighbour in zip(students, students[1:] + students[:1], strict=True):
        is_doctoral = chance(0.2)
        yield from person(student, "Doctoral" if is_doctoral else "Undergraduate")
        yield student, "studiesAt", unit
        for course in random.sample(courses, 4):
            yield student, "failed" if chance(0.1) else "attends", course
        if chance(0.4):
            yield student, "roomsWith", neighbour
        if chance(0.25):
            grant = "hardshipGrant" if chance(0.5) else "meritGrant"
            yield student, grant, f'"{random.getrandbits(12)} a year"'
        if is_doctoral:
            thesis = student[:-1] + "/thesis>"
            yield student, "wrote", thesis
            yield random.choice(teachers), "reviewed", thesis
            if chance(0.9):
                yield random.choice(teachers), "supervises", student
        elif chance(0.1):
            yield student, "a", "Minor"
            if chance(0.5):
                yield student, "guardianConsent", '"on file"'


def write(folder: Path, universities: int, departments: int, staff: int) -> None:
    write_schema(folder, AXIOMS, RULES)
    for number, query in enumerate(QUERIES, 1):
        (folder / f"q{number}.rq").write_text(f"{PREFIX}SELECT DISTINCT {query}\n")
    random = Random(SEED)
    with (folder / "data.nt").open("w", buffering=1 << 20) as out:
        for university in range(universities):
            for number in range(departments):
                lines = [
                    f"{s} {TYPE} {iri(o)} .\n" if p == "a" else f"{s} {iri(p)} {o} .\n"
                    for s, p, o in department(random, university, number, staff)
                ]
                out.write("".join(lines))


def instance(cache: Cache, universities: int, is_tiny: bool) -> Instance:
    name, departments, staff = ("tiny", 1, 10) if is_tiny else ("generated", DEPARTMENTS, STAFF)
    folder = cache.folder(
        f"{name}-{universities}", lambda folder: write(folder, universities, departments, staff)
    )
    return Instance.in_folder(folder, {})
