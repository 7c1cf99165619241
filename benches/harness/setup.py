"""Builds and installs the contenders, and describes the machine."""

import json
import os
import platform
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

from .process import Command, require
from .results import Origin

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Tools:
    tacita: Path
    python: Path
    origin: Origin
    profile: str

    def parse_floor(self) -> Path:
        """The one that was built along with the binary, if there is one."""
        beside = self.tacita.parent / "examples/parse_floor"
        return beside if beside.exists() else build(self.profile, "--example", "parse_floor")


def prepare(binary: Path | None, is_quick: bool) -> Tools:
    profile = "dev" if is_quick else "release"
    tacita = binary or build(profile, "--bin", "tacita")
    require(tacita.is_file(), f"{tacita} does not exist")
    return Tools(tacita, install_peer(), origin(), profile)


def call(command: Command) -> str:
    words = [str(word) for word in command]
    done = subprocess.run(words, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=False)
    require(done.returncode == 0, f"`{' '.join(words)}` failed")
    return done.stdout


def build(profile: str, kind: str, name: str) -> Path:
    flags = ["--profile", profile, kind, name, "--message-format=json-render-diagnostics"]
    messages = map(json.loads, call(["cargo", "build", *flags]).splitlines())
    return Path([m["executable"] for m in messages if m.get("executable")][-1])


def install_peer() -> Path:
    venv, wanted = ROOT / "target/bench-venv", ROOT / "benches/requirements.txt"
    python, installed = venv / "bin/python", venv / "requirements.txt"
    if not (python.exists() and installed.exists() and installed.read_text() == wanted.read_text()):
        print("installing the peer", file=sys.stderr)
        call([sys.executable, "-m", "venv", "--clear", venv])
        call([python, "-m", "pip", "install", "--quiet", "-r", wanted])
        installed.write_text(wanted.read_text())
    return python


def memory_bytes() -> int:
    return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE")


def origin() -> Origin:
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    hardware = (
        f"{next(models, platform.machine())}, {len(os.sched_getaffinity(0))} cores, "
        f"{memory_bytes() / 2**30:.0f} GiB, {platform.system()} {platform.release().split('-')[0]}"
    )
    commit = "unknown"
    if (ROOT / ".git").exists():
        commit = call(["git", "rev-parse", "--short", "HEAD"]).strip()
        if call(["git", "status", "--porcelain", "--", "*.rs", "*.dl", "Cargo.*"]):
            commit += " with changes"
    return {"commit": commit, "hardware": hardware, "date": time.strftime("%Y-%m-%d")}
