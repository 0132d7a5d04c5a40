"""Builds the wheel with CMake, as PEP 517 asks of a backend.

Settings, as in `pip install --config-settings KEY=VALUE`: `build-dir` keeps the build for next time, and `build-type`
is CMake's.
"""

import base64
import hashlib
import io
import os
import platform
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

from libraries import bundle

ROOT = Path(__file__).resolve().parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
VERSION = re.findall(r"project\(Gridbound VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[0]
NAME = f"{PROJECT['name']}-{VERSION}"
Settings = dict[str, str] | None


def metadata() -> str:
    return (f"Metadata-Version: 2.1\nName: {PROJECT['name']}\nVersion: {VERSION}\nSummary: {PROJECT['description']}\n"
            f"License: {PROJECT['license']['text']}\nRequires-Python: {PROJECT['requires-python']}\n"
            f"Description-Content-Type: text/markdown\n\n{(ROOT / 'README.md').read_text(encoding='utf-8')}")


def missing_packages() -> SystemExit:
    rows = (line.split() for line in (ROOT / "packages.txt").read_text().splitlines())
    wanted = [name for row in rows if row[:1] in (["run"], ["wheel"]) for name in row[1:]]
    return SystemExit(f"Gridbound could not be configured. On Debian, install its packages:\n  apt-get install {' '.join(wanted)}")


def compile_into(package: Path, build: Path, build_type: str) -> None:
    if not all(map(shutil.which, ("cmake", "ninja", "patchelf"))):
        raise missing_packages()
    configure = ["cmake", "-S", str(ROOT), "-B", str(build), "-G", "Ninja", "-DGRIDBOUND_PYTHON=ON",
                 f"-DCMAKE_BUILD_TYPE={build_type}", "-U", "*Python*", f"-DPython_EXECUTABLE={os.path.realpath(sys.executable)}"]
    if subprocess.run(configure).returncode != 0:
        raise missing_packages()
    jobs = str(len(os.sched_getaffinity(0)))
    subprocess.run(["cmake", "--build", str(build), "--parallel", jobs, "--target", "programs", "_core"], check=True)
    shutil.copytree(ROOT / "python/gridbound", package, ignore=shutil.ignore_patterns("__pycache__"))
    (package / "bin").mkdir()
    for program in ("gridbound", "gridbound-check"):
        shutil.copy(build / "bin" / program, package / "bin")
    (module,) = (build / "python").glob(f"_core.{sys.implementation.cache_tag}*.so")
    shutil.copy(module, package)


def build_wheel(wheel_directory: str, config_settings: Settings = None, metadata_directory: str | None = None) -> str:
    settings = config_settings or {}
    python = f"cp{sys.version_info.major}{sys.version_info.minor}"
    tag = f"{python}-{python}-manylinux_{platform.libc_ver()[1].replace('.', '_')}_{platform.machine()}"
    with tempfile.TemporaryDirectory() as scratch:
        stage = Path(scratch, "stage")
        package, info = stage / "gridbound", stage / f"{NAME}.dist-info"
        compile_into(package, Path(settings.get("build-dir", Path(scratch, "build"))), settings.get("build-type", "Release"))
        (info / "licenses").mkdir(parents=True)
        shutil.copy(ROOT / "LICENSE", info / "licenses")
        bundle([*package.glob("*.so"), *(package / "bin").iterdir()], package / "lib", info / "licenses")
        (info / "METADATA").write_text(metadata(), encoding="utf-8")
        (info / "WHEEL").write_text(f"Wheel-Version: 1.0\nGenerator: gridbound\nRoot-Is-Purelib: false\nTag: {tag}\n")
        (info / "entry_points.txt").write_text(
            "[console_scripts]\n" + "".join(f"{name} = {entry}\n" for name, entry in PROJECT["scripts"].items()))
        record = ""
        with zipfile.ZipFile(Path(scratch, "whole.whl"), "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as wheel:
            for path in sorted(path for path in stage.rglob("*") if path.is_file()):
                digest = base64.urlsafe_b64encode(hashlib.sha256(path.read_bytes()).digest()).rstrip(b"=").decode()
                record += f"{path.relative_to(stage)},sha256={digest},{path.stat().st_size}\n"
                wheel.write(path, path.relative_to(stage))
            wheel.writestr(f"{info.name}/RECORD", f"{record}{info.name}/RECORD,,\n")
        shutil.move(Path(scratch, "whole.whl"), Path(wheel_directory, f"{NAME}-{tag}.whl"))
    return f"{NAME}-{tag}.whl"


def build_sdist(sdist_directory: str, config_settings: Settings = None) -> str:
    with tarfile.open(Path(sdist_directory, f"{NAME}.tar.gz"), "w:gz") as archive:
        for path in ROOT.iterdir():
            if not path.name.startswith((".", "build", "dist", "PKG-INFO")):
                archive.add(path, f"{NAME}/{path.name}", filter=lambda entry: None if "__pycache__" in entry.name else entry)
        entry = tarfile.TarInfo(f"{NAME}/PKG-INFO")
        entry.size = len(metadata().encode())
        archive.addfile(entry, io.BytesIO(metadata().encode()))
    return f"{NAME}.tar.gz"
