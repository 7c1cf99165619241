"""Fails if Rust files import each other in a circle.

A name counts as imported from the file that defines it, however it is re-exported on the way.
"""

import re
import subprocess
import sys
from collections.abc import Iterator
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

RustPath = tuple[str, ...]

NOT_CODE = re.compile(
    r'//[^\n]*|r(#+)".*?"\1|"(?:\\.|[^"\\])*"|\'(?:\\.|[^\'\\])\'|\(in [\w:]+\)', re.DOTALL
)
USE = re.compile(r"\buse\s+([\w{][^;]*);")
INLINE_PATH = re.compile(r"(?<![\w:])\w+(?:::\w+)+")
DEFINITION = re.compile(r"^(?:pub\S* )?(?:struct|enum|trait|type|fn|const) (\w+)", re.MULTILINE)
MODULE = re.compile(r"\bmod\s+(\w+)\s*;")
INLINE_MODULE = re.compile(r"^mod \w+ \{.*?^\}", re.DOTALL | re.MULTILINE)


@cache
def code(file: Path) -> str:
    """A file without comments, literals and visibilities. In inline modules, `super` is itself."""
    text = NOT_CODE.sub("", file.read_text())
    return INLINE_MODULE.sub(lambda m: re.sub(r"(?<!::)\bsuper\b", "self", m[0]), text)


def flatten(tree: str) -> Iterator[tuple[str, RustPath]]:
    """Each name that a `use` brings into scope, with its path."""
    scopes: list[RustPath] = [()]
    for item, end in re.findall(r"([^{},]*)([{},]|$)", tree):
        written, _, alias = item.strip().partition(" as ")
        path = scopes[-1] + tuple(part for part in written.split("::") if part)
        if end == "{":
            scopes.append(path)
        elif written:
            path = path[:-1] if path[-1] == "self" else path
            yield alias or path[-1], path
        if end == "}":
            scopes.pop()


@cache
def imports(file: Path) -> list[tuple[str, RustPath]]:
    return [name for tree in USE.findall(code(file)) for name in flatten(tree)]


@cache
def children(file: Path) -> dict[str, Path]:
    folder = file.parent if file.stem in ("lib", "main", "mod") else file.with_suffix("")
    names = MODULE.findall(code(file))
    places = ((name, folder / f"{name}{end}") for name in names for end in (".rs", "/mod.rs"))
    return {name: path for name, path in places if path.exists()}


def defining_file(file: Path, path: RustPath, parents: dict[Path, Path]) -> Path | None:
    """Where a path that is written in `file` leads, unless that is another crate."""
    for at, name in enumerate(path):
        if name == "crate":
            while file in parents:
                file = parents[file]
        elif name == "super":
            file = parents[file]
        elif name in children(file) and (at + 1 < len(path) or name not in dict(imports(file))):
            file = children(file)[name]
        elif name in DEFINITION.findall(code(file)):
            return file
        elif name != "self":
            source = dict(imports(file)).get(name)
            if source is None:
                return file
            if source[0] not in ("crate", "super", *children(file)):
                return None
            return defining_file(file, source + path[at + 1 :], parents)
    return file


def circles(files: list[Path]) -> Iterator[list[Path]]:
    """Circles of imports, until none is left once an import of each is taken away."""
    parents = {child: file for file in files for child in children(file).values()}
    graph = {}
    for file in files:
        paths = [path for _, path in imports(file)]
        paths += [tuple(p.split("::")) for p in INLINE_PATH.findall(USE.sub("", code(file)))]
        found = {defining_file(file, path, parents) for path in paths}
        graph[file] = sorted(other for other in found if other and other != file)
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
            graph[circle[0]].remove(circle[1])
            yield circle


def main() -> int:
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "*.rs"]
    files = [Path(name) for name in subprocess.check_output(listing, text=True).splitlines()]
    found = list(circles([file for file in files if file.exists()]))
    for circle in found:
        print(" imports ".join(map(str, circle)))
    print(f"{len(found)} circles of imports among {len(files)} files")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
