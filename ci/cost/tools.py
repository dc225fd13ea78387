"""Running other programs."""

import subprocess
from pathlib import Path

from project import PROJECT, TOOLS

ROOT = PROJECT.root


class CostError(Exception):
    """Something could not be measured, compared or stored."""


def output_of(*command: object, statuses: tuple[int, ...] = (0,), given: str = "") -> str:
    """What a command prints when it is run in the checkout. Bytes that are not UTF-8 survive."""
    words = [str(word) for word in command]
    try:
        done = subprocess.run(words, input=to_bytes(given), capture_output=True, cwd=ROOT)
    except OSError as error:
        raise CostError(f"cannot run {words[0]}: {error.strerror}; is it installed?") from error
    if done.returncode not in statuses:
        said = (done.stdout + done.stderr).decode(errors="replace")
        raise CostError(f"{' '.join(words)} failed:\n{said[-2000:]}")
    return to_text(done.stdout)


def git(*words: object, given: str = "") -> str:
    return output_of("git", *words, given=given).strip()


def jobs() -> int:
    return int(output_of(TOOLS / "jobs"))


def build_target(build: Path, target: str) -> None:
    output_of("cmake", "--build", build, "--parallel", jobs(), "--target", target)


def to_text(data: bytes) -> str:
    return data.decode(errors="surrogateescape")


def to_bytes(text: str) -> bytes:
    return text.encode(errors="surrogateescape")


def write_whole(file: Path, text: str) -> None:
    """The file is either as it was or complete, whenever the writing is stopped."""
    file.parent.mkdir(parents=True, exist_ok=True)
    partial = file.with_name(file.name + ".partial")
    partial.write_bytes(to_bytes(text))
    partial.replace(file)
