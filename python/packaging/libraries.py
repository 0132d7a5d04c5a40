"""Puts the shared libraries that binaries need beside them, with their licences."""

import os
import re
import shutil
import subprocess
from pathlib import Path

# Every manylinux system has these.
EVERYWHERE = {"libc", "libm", "libdl", "librt", "libpthread", "libgcc_s", "libstdc++", "libatomic", "libz"}
# Libraries that are compiled in from their headers.
HEADER_PACKAGES = ["nlohmann-json3-dev", "pybind11-dev"]


def output_of(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def package_of(library: Path) -> str:
    return output_of("dpkg-query", "--search", "*/" + library.resolve().name).split(":")[0]


def bundle(binaries: list[Path], folder: Path, licences: Path) -> None:
    """The copies get names of their own, so that they never stand in for another module's."""
    needed = {name: Path(path) for binary in binaries for name, path in re.findall(r"(\S+) => (/\S+)", output_of("ldd", binary))
              if name.split(".so")[0] not in EVERYWHERE}
    renamed = {name: name.replace(".so", "-gridbound.so", 1) for name in needed}
    folder.mkdir()
    for name, path in needed.items():
        shutil.copy(path, folder / renamed[name])
        output_of("patchelf", "--set-soname", renamed[name], folder / renamed[name])
    for binary in [*binaries, *folder.iterdir()]:
        output_of("patchelf", *(word for name in needed for word in ("--replace-needed", name, renamed[name])), binary)
        output_of("patchelf", "--set-rpath", "$ORIGIN/" + os.path.relpath(folder, binary.parent), binary)
    if not shutil.which("dpkg-query"):
        print("This is not Debian: add the licences of these libraries before passing the wheel on:", *needed)
        return
    for package in {*map(package_of, needed.values()), *HEADER_PACKAGES}:
        version = output_of("dpkg-query", "--show", "--showformat=${source:Version}", package).split(":")[-1]
        shutil.copy(f"/usr/share/doc/{package}/copyright", licences / f"{package}_{version}.copyright")
    for text in ("Apache-2.0", "GPL-3", "LGPL-3"):
        shutil.copy(f"/usr/share/common-licenses/{text}", licences)
