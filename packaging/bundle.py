"""Packs Kinscope with all that it loads into one archive: bundle.py BUILD_DIR.

The archive runs from any folder of a Linux system with the same kind of processor, through its own
loader, and needs only /bin/sh there.
"""

import platform
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
LIBRARIES = Path("/usr/lib") / sysconfig.get_config_var("MULTIARCH")

# What is opened at run time, which ldd cannot see: the folder in the bundle, and its contents.
PLUGINS = [
    "platforms/libqxcb.so",
    "platforms/libqoffscreen.so",
    "platforms/libqwayland-generic.so",
    "platforminputcontexts/libcomposeplatforminputcontextplugin.so",
    "wayland-shell-integration/libxdg-shell.so",
    "wayland-decoration-client/libbradient.so",
    "imageformats/libqsvg.so",
    "iconengines/libqsvgicon.so",
]
FOLDERS = {
    "lib/gconv": LIBRARIES / "gconv",
    "lib/locale/C.utf8": Path("/usr/lib/locale/C.utf8"),
    "share/X11/xkb": Path("/usr/share/X11/xkb"),
    "share/X11/locale": Path("/usr/share/X11/locale"),
    "share/fonts/dejavu": Path("/usr/share/fonts/truetype/dejavu"),
    "share/fonts/roboto": Path("/usr/share/fonts/truetype/roboto/unhinted/RobotoTTF"),
    "share/common-licenses": Path("/usr/share/common-licenses"),
}


def output(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def libraries_of(binaries: list[Path]) -> set[Path]:
    """The shared libraries that they load, the loader among them."""
    listing = output("ldd", *binaries)
    if "not found" in listing:
        sys.exit(f"A library is missing:\n{listing}")
    return {Path(path) for path in re.findall(r"(/\S+) \(0x", listing)}


def copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(source, target)


def copy_licences(files: list[Path], folder: Path) -> None:
    """The terms of each Debian package that a file comes from, and the version of its source."""
    patterns = [f"*{str(file.resolve()).removeprefix('/usr')}" for file in files]
    lines = output("dpkg-query", "--search", *patterns).splitlines()
    packages = sorted({name for line in lines for name in line.split(": ")[0].split(", ")})
    for package in packages:
        name = package.split(":")[0]
        copy(Path("/usr/share/doc") / name / "copyright", folder / name)
    sources = output("dpkg-query", "-Wf", "${source:Package} ${source:Version}\n", *packages)
    (folder / "SOURCES").write_text(
        "The bundled files come from these source packages of Debian:\n"
        + "".join(sorted(set(sources.splitlines(keepends=True))))
    )


def stage(build: Path, top: Path) -> None:
    output("cmake", "--install", build, "--prefix", top, "--component", "program", "--strip")
    program = top / "lib" / "kinscope"
    program.parent.mkdir(exist_ok=True)
    (top / "bin" / "kinscope").rename(program)
    (top / "bin").rmdir()
    plugins = [LIBRARIES / "qt6" / "plugins" / name for name in PLUGINS]
    for name, plugin in zip(PLUGINS, plugins):
        copy(plugin, top / "lib" / "plugins" / name)
    libraries = libraries_of([program, *plugins])
    for library in libraries:
        copy(library, top / "lib" / ("loader" if library.name.startswith("ld-") else library.name))
    for name, folder in FOLDERS.items():
        shutil.copytree(folder, top / name)
    copy(PACKAGING / "bundle" / "kinscope", top / "kinscope")
    copy(PACKAGING / "bundle" / "fonts.conf", top / "share" / "fonts.conf")
    copy(PACKAGING / "bundle" / "qt.conf", top / "lib" / "qt.conf")
    copy_licences([*libraries, *plugins, *FOLDERS.values()], top / "share" / "licences")


def as_nobodys(member: tarfile.TarInfo) -> tarfile.TarInfo:
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def main() -> None:
    build = Path(sys.argv[1]).resolve()
    version = output(build / "bin" / "kinscope", "--version").split()[-1]
    top = build.parent / "bundle" / f"kinscope-{version}"
    shutil.rmtree(top.parent, ignore_errors=True)
    stage(build, top)
    archive = top.parent / f"{top.name}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as tar:
        tar.add(top, top.name, filter=as_nobodys)
    print(archive)


if __name__ == "__main__":
    main()
