"""Runs a command, and measures its time and peak memory."""

import hashlib
import os
import re
import resource
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Self

Command = Sequence[str | int | Path]


class Failure(Exception):
    """A wrong result or a failed command: no time of this case counts."""


def require(condition: object, complaint: str) -> None:
    if not condition:
        raise Failure(complaint)


def sha256(path: Path) -> str:
    """The digest of N-Triples with all but ASCII escaped.

    Tacita writes such characters as they are, and the peer keeps the escapes of its input.
    """
    digest = hashlib.sha256()
    with path.open("rb") as file:
        while text := file.read(1 << 20) + file.readline():
            digest.update(in_ascii(text))
    return digest.hexdigest()


def in_ascii(text: bytes) -> bytes:
    if text.isascii():
        return text
    return re.sub(r"[^\0-\x7f]", lambda found: escaped(found[0]), text.decode()).encode()


def escaped(character: str) -> str:
    code = ord(character)
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\U{code:08X}"


@dataclass(frozen=True)
class Ended:
    """How a process ended. `code` is None if it ran out of time."""

    name: str
    code: int | None
    seconds: float
    peak_bytes: int
    messages: str

    def expect(self, code: int = 0) -> Self:
        require(self.code is not None, f"{self.name} did not finish in {self.seconds:.0f} s")
        require(self.code == code, f"{self.name} exited with {self.code}: {self.messages[-600:]}")
        return self


class Process:
    """A running command, which is killed if it outlives its `with` block."""

    def __init__(
        self,
        command: Command,
        stdout: Path | int = subprocess.DEVNULL,
        stdin: int = subprocess.DEVNULL,
        data_cap: int | None = None,
    ) -> None:
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if data_cap:
                resource.setrlimit(resource.RLIMIT_DATA, (data_cap, data_cap))

        words = [str(word) for word in command]
        self.name = " ".join(Path(word).name for word in words[:2])
        with ExitStack() as stack:
            self._stderr = stack.enter_context(tempfile.TemporaryFile("a+b"))
            out = stack.enter_context(stdout.open("wb")) if isinstance(stdout, Path) else stdout
            self.started = time.perf_counter()
            # A preexec_fn also rules out vfork, whose child would inherit our peak memory.
            self.child = subprocess.Popen(
                words, stdin=stdin, stdout=out, stderr=self._stderr, preexec_fn=limit
            )
            stack.enter_context(self.child)
            self._ended = os.pidfd_open(self.child.pid)
            stack.callback(os.close, self._ended)
            self._resources = stack.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.child.returncode is None:
            self.wait(0)
        self._resources.close()

    def has_ended(self, within: float) -> bool:
        return bool(select.select([self._ended], [], [], within)[0])

    def wait(self, timeout: float) -> Ended:
        is_in_time = self.has_ended(timeout)
        seconds = time.perf_counter() - self.started
        if not is_in_time:
            os.kill(self.child.pid, signal.SIGKILL)
        _, status, usage = os.wait4(self.child.pid, 0)
        self.child.returncode = os.waitstatus_to_exitcode(status)
        code = self.child.returncode if is_in_time else None
        return Ended(self.name, code, seconds, usage.ru_maxrss * 1024, self.messages())

    def stop(self, timeout: float) -> Ended:
        os.kill(self.child.pid, signal.SIGTERM)
        return self.wait(timeout)

    def messages(self) -> str:
        return os.pread(self._stderr.fileno(), 1 << 20, 0).decode(errors="replace").strip()

    def resident_bytes(self) -> int:
        pages = Path(f"/proc/{self.child.pid}/statm").read_text().split()[1]
        return int(pages) * resource.getpagesize()


def run(
    command: Command,
    timeout: float,
    stdout: Path | int = subprocess.DEVNULL,
    data_cap: int | None = None,
) -> Ended:
    with Process(command, stdout, data_cap=data_cap) as process:
        return process.wait(timeout)
