#!/usr/bin/env python3
"""Times Tacita, beside the same censor as SQL on DuckDB. benches/README.md has the method."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

from harness import render, setup
from harness.bench import Bench, Options
from harness.process import Failure
from harness.results import Results
from harness.workloads import WORKLOADS

PAGES = [setup.ROOT / "docs/performance.md", setup.ROOT / "benches/RESULTS.md"]
NOTES = """A size counts universities, of about 70,000 facts each.
mpv, ampv, optimal, iga and ga are the semantics of docs/semantics.md.
The exit code is 1 if a case fails."""


def positive(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def path(text: str) -> Path:
    return Path(text).resolve()


def arguments() -> argparse.Namespace:
    listing = "\n".join(f"  {name:12}{run.__doc__}" for name, run in WORKLOADS.items())
    parser = argparse.ArgumentParser(
        description=__doc__,
        epilog=f"workloads:\n{listing}\n\n{NOTES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("--quick", action="store_true", help="tiny sizes, for correctness only; keeps no results")
    add("--only", nargs="+", choices=WORKLOADS, metavar="NAME", help="run only these workloads")
    add("--runs", type=positive, metavar="N", help="runs for each median (default: 3)")
    add(
        "--sizes",
        type=positive,
        nargs="+",
        metavar="N",
        help="for workloads that mention a size (default: 1 5 10 50)",
    )
    add("--owl2bench", type=path, metavar="DIR", help="use OWL2Bench in place of generated data")
    add("--binary", type=path, metavar="PATH", help="measure this tacita instead of building one")
    add(
        "--baseline",
        type=path,
        metavar="BINARY",
        help="add the workload baseline, which compares with this tacita",
    )
    add("--work", type=path, metavar="DIR", help="where data is cached (default: target/bench)")
    add(
        "--results",
        type=path,
        metavar="FILE",
        help="the JSON file that gets the results (default: benches/results.json)",
    )
    add(
        "--patience",
        type=positive,
        default=45,
        metavar="SECONDS",
        help="iga and ga skip the sizes that would take longer than this (default: 45)",
    )
    add(
        "--render",
        action="store_true",
        help="measure nothing; put the results in benches/RESULTS.md and docs/performance.md",
    )
    given = parser.parse_args()
    if given.baseline and not given.baseline.is_file():
        parser.error(f"{given.baseline} does not exist")
    if "baseline" in (given.only or []) and not given.baseline:
        parser.error("the workload baseline needs --baseline BINARY")
    return given


def measure(given: argparse.Namespace, work: Path, scratch: Path, results: Results) -> int:
    options = Options(
        quick=given.quick,
        runs=given.runs or (1 if given.quick else 3),
        sizes=sorted(given.sizes or ([1] if given.quick else [1, 5, 10, 50])),
        owl2bench=given.owl2bench,
        baseline=given.baseline,
        patience=given.patience,
    )
    tools = setup.prepare(given.binary, given.quick)
    bench = Bench(options, tools, work / "data", scratch, results)
    names = [name for name in given.only or WORKLOADS if name != "baseline"]
    for name in names:
        bench.run(name, WORKLOADS[name])
    if given.quick:
        # The figures mean nothing, but the way to the pages should work.
        scratch.mkdir(exist_ok=True)
        render.pages(results, [Path(shutil.copy(page, scratch)) for page in PAGES])
    else:
        print(render.report(results, names))
    if given.baseline:
        # Its figures are about two builds and not about the product, so they are not kept.
        bench.results = Results(scratch.with_name("baseline.json"))
        bench.run("baseline", WORKLOADS["baseline"])
        print(render.report(bench.results, ["baseline"]))
    for failure in bench.failures:
        print(f"FAILED {failure}", file=sys.stderr)
    print(f"{bench.passed} cases passed, {len(bench.failures)} failed", file=sys.stderr)
    return 1 if bench.failures else 0


def main() -> int:
    given = arguments()
    kept = given.results or setup.ROOT / "benches/results.json"
    if given.render:
        if not kept.exists():
            raise Failure(f"{kept} does not exist: run the benchmarks first")
        render.pages(Results(kept), PAGES)
        return 0
    if given.owl2bench and not (given.owl2bench / "expected.json").exists():
        raise Failure(f"{given.owl2bench} has no expected.json: see benches/README.md")
    work = given.work or setup.ROOT / "target/bench"
    work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="run-", dir=work) as folder:
        if given.quick and not given.results:
            kept = Path(folder, "results.json")
        return measure(given, work, Path(folder, "scratch"), Results(kept))


if __name__ == "__main__":
    try:
        sys.exit(main())
    except Failure as failure:
        sys.exit(f"error: {failure}")
