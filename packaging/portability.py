"""Checks that the core compiles for other systems: portability.py BUILD_DIR [COMPILER...].

Nothing is linked or run, since the core's libraries are at hand only for this system. Their headers
are the same everywhere, and stand in.
"""

import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lint import parser_flags

COMPILERS = {
    "mingw": ["x86_64-w64-mingw32-g++-posix", "-DNOMINMAX", "-DWIN32_LEAN_AND_MEAN"],
    "libc++": ["clang++-16", "-stdlib=libc++"],
}
# Those that a cross compiler does not find by itself.
HEADERS = (
    "Random123 boost brotli bzlib.h expat.h expat_external.h fast_float fmt lz4.h lz4frame.h "
    "lzma lzma.h nlohmann nlopt.h oneapi readstat.h snappy-c.h snappy-stubs-public.h snappy.h tbb "
    "utf8proc.h zconf.h zip.h zipconf.h zlib.h zstd.h zstd_errors.h"
)
# Debian's header is part of glibc. On Windows, GNU libiconv has these.
ICONV = """#include <stddef.h>
typedef void* iconv_t;
iconv_t iconv_open(const char*, const char*);
size_t iconv(iconv_t, char**, size_t*, char**, size_t*);
int iconv_close(iconv_t);
"""


def header_folder(build: Path) -> Path:
    folder = build / "portability"
    folder.mkdir(exist_ok=True)
    for name in HEADERS.split():
        if not (folder / name).is_symlink():
            (folder / name).symlink_to(Path("/usr/include") / name)
    (folder / "iconv.h").write_text(ICONV)
    return folder


def compiles(name: str, entry: dict[str, str], headers: Path) -> bool:
    flags = [word for flag in parser_flags(entry["command"]) for word in flag]
    command = [*COMPILERS[name], "-fsyntax-only", *flags, "-idirafter", str(headers), entry["file"]]
    result = subprocess.run(command, capture_output=True, text=True, check=False)
    passed = result.returncode == 0
    print(f"{name} {Path(entry['file']).name}: {'compiles' if passed else 'FAILED'}", flush=True)
    if not passed:
        print(shlex.join(command), result.stderr, sep="\n", flush=True)
    return passed


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    entries = json.loads((build / "compile_commands.json").read_text())
    core = [entry for entry in entries if " -o core/" in entry["command"]]
    headers = header_folder(build)
    jobs = [(name, entry) for name in sys.argv[2:] or COMPILERS for entry in core]
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(lambda job: compiles(*job, headers), jobs))) else 1


if __name__ == "__main__":
    sys.exit(main())
