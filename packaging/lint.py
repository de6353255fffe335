"""Runs clang-format and clang-tidy over the sources: lint.py BUILD_DIR [FOLDER...].

clang-tidy spends nearly all its time in the headers of Qt, Eigen and the standard library, so the
sources of one folder are checked as one unit. Names in unnamed namespaces must therefore differ
between the files of a folder.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDERS = ["app", "core", "docs", "ui", "tests"]


@dataclass
class Unit:
    sources: list[Path] = field(default_factory=list)
    flags: dict[tuple[str, ...], None] = field(default_factory=dict)  # an ordered set


def parser_flags(command: str) -> list[tuple[str, ...]]:
    """The flags of a compile command that change how the source is parsed."""
    words = iter(shlex.split(command))
    flags: list[tuple[str, ...]] = []
    for word in words:
        if word == "-isystem":
            flags.append((word, next(words)))
        elif word.startswith(("-I", "-D", "-std=", "-fPIC")):
            flags.append((word,))
    return flags


def compile_commands(build: Path) -> dict[Path, str]:
    """The command that compiles each source, alone or within a file of the unity build."""
    commands: dict[Path, str] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        file = Path(entry["file"])
        joined = file.parent.name == "Unity"
        for source in re.findall(r'#include "(.+)"', file.read_text()) if joined else [file]:
            commands[Path(source).resolve()] = entry["command"]
    return commands


def find_units(build: Path, sources: list[Path]) -> dict[Path, Unit]:
    commands = compile_commands(build)
    core_command = commands[ROOT / "core/api/kinscope.cc"]
    units: dict[Path, Unit] = defaultdict(Unit)
    for source in sources:
        # A source outside the build is a program of its own, written against the core.
        unit = units[source.parent if source in commands else source]
        unit.sources.append(source)
        unit.flags.update(dict.fromkeys(parser_flags(commands.get(source, core_command))))
    return units


def tidy(build: Path, place: Path, unit: Unit) -> bool:
    joined = build / "lint" / ("-".join(place.relative_to(ROOT).parts) + ".cpp")
    joined.parent.mkdir(exist_ok=True)
    joined.write_text("".join(f'#include "{source}"\n' for source in unit.sources))
    flags = [word for flag in unit.flags for word in flag]
    result = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", joined, "--", *flags],
        capture_output=True,
        text=True,
        check=False,
    )
    passed = result.returncode == 0
    print(f"clang-tidy {place.relative_to(ROOT)}: {'clean' if passed else 'FAILED'}", flush=True)
    if not passed:
        print(result.stdout, result.stderr, flush=True)
    return passed


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    folders = [ROOT / name for name in sys.argv[2:] or FOLDERS]
    sources = sorted(path for folder in folders for path in folder.rglob("*.cc"))
    headers = sorted(path for folder in folders for path in folder.rglob("*.h"))
    layout = subprocess.run(["clang-format", "--dry-run", "-Werror", *sources, *headers], check=False)
    units = sorted(find_units(build, sources).items(), key=lambda item: -len(item[1].sources))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        clean = list(pool.map(lambda item: tidy(build, *item), units))
    return 0 if layout.returncode == 0 and all(clean) else 1


if __name__ == "__main__":
    sys.exit(main())
