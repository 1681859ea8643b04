"""The extension's zips, and the index through which Blender subscribes to a folder of them.

Both are written with the standard library alone, so that any Python from 3.9 can do it. The release
tests hold them against Blender's own ``validate`` and ``server-generate``.
"""

from __future__ import annotations

import hashlib
import json
import os
import zipfile
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from . import bundles
from .bundles import Bundle
from .common import EXTENSION_PARTS, OUT, ROOT, copy, say

MANIFEST = "blender_manifest.toml"


def build(platform: str | None, folder: Path = OUT) -> None:
    """The ``build`` command: write one platform's zips, or all, and say which to install."""
    chosen = [bundle for bundle in bundles.BUNDLES if platform in (None, bundle.platform)]
    archives = {bundle: write_zip(bundle, folder) for bundle in chosen}
    index = write_index(folder)
    say(f"Wrote these to {index.parent}, with {index.name}:\n")
    width = max(len(archive.name) for archive in archives.values())
    for bundle, archive in archives.items():
        serves = f"{bundles.COMPUTERS[bundle.platform]}; Blender {bundle.blenders}"
        say(f"  {archive.name:{width}}  {archive.stat().st_size / 1e6:.0f} MB  {serves}")
    say("")
    for bundle, archive in archives.items():
        if bundle.platform == bundles.this_computer():
            say(f"On this computer, with Blender {bundle.blenders}, pick {archive.name}")
    say(
        "In Blender: Edit > Preferences > Get Extensions, the arrow at the top right, "
        "Install from Disk. Do not unpack the zip."
    )


def build_zip(platform: str, folder: Path = OUT, python: str = "3.11") -> Path:
    """Write the zip for a platform's Blenders with this Python."""
    return write_zip(bundles.bundle_for(platform, python), folder)


def write_zip(bundle: Bundle, folder: Path) -> Path:
    """Write one zip. The same source gives the same bytes."""
    wheels = bundles.checked_wheels(bundle)
    manifest = _manifest(bundle)
    archive = _archive(bundle, folder)
    folder.mkdir(parents=True, exist_ok=True)
    partial = archive.with_name(f".{archive.name}")
    with zipfile.ZipFile(partial, "w") as file:
        _add(file, MANIFEST, manifest.encode())
        for name in sorted(_source([*EXTENSION_PARTS, "LICENSE"])):
            _add(file, name, (ROOT / name).read_bytes())
        for wheel in wheels:
            _add(file, f"wheels/{wheel.name}", wheel.read_bytes())
    os.replace(partial, archive)
    return archive


def write_index(folder: Path) -> Path:
    """List the folder's zips of the current version in ``index.json``, by relative address."""
    archives = (_archive(bundle, folder) for bundle in bundles.BUNDLES)
    data = [_listing(archive) for archive in archives if archive.exists()]
    index = folder.resolve() / "index.json"
    index.write_text(json.dumps({"version": "v1", "blocklist": [], "data": data}, indent=2) + "\n")
    return index


def copy_parts(parts: Sequence[str], folder: Path) -> None:
    """Copy files and folders of the checkout, without caches and hidden files."""
    folder.mkdir(parents=True, exist_ok=True)
    for part in parts:
        copy(folder / part, ROOT / part)


def read_manifest(text: str) -> dict[str, Any]:
    """Python 3.9 has no TOML reader, so the manifest keeps to one JSON value on each line."""
    manifest: dict[str, Any] = {}
    table = manifest
    for line in filter(None, map(str.strip, text.splitlines())):
        if line.startswith("["):
            table = manifest[line.strip("[]")] = {}
        elif not line.startswith("#"):
            key, _, value = line.partition("=")
            table[key.strip()] = json.loads(value)
    return manifest


def _archive(bundle: Bundle, folder: Path) -> Path:
    version = read_manifest((ROOT / MANIFEST).read_text(encoding="utf-8"))["version"]
    return folder.resolve() / f"spheremorph-{version}-{bundle.name}.zip"


def _manifest(bundle: Bundle) -> str:
    """The checkout's manifest, narrowed to one zip."""
    manifest = read_manifest((ROOT / MANIFEST).read_text(encoding="utf-8"))
    manifest["blender_version_min"] = f"{bundle.oldest}.0"
    if bundle.ends:
        manifest["blender_version_max"] = f"{bundles.FIRST_WITH_3_13}.0"  # the first one refused
    manifest["platforms"] = [bundle.platform]
    manifest["wheels"] = [f"./wheels/{name}" for name in bundle.wheels()]
    tables = {key: manifest.pop(key) for key in list(manifest) if isinstance(manifest[key], dict)}
    lines = []
    for title, table in {"": manifest, **tables}.items():
        lines += ["", f"[{title}]"] if title else []
        lines += [f"{key} = {json.dumps(value)}" for key, value in table.items()]
    return "\n".join(lines) + "\n"


def _source(parts: Sequence[str]) -> Iterator[str]:
    """Every file of these files and folders, of any kind, but for caches and hidden files."""
    for part in parts:
        for path in [ROOT / part, *(ROOT / part).rglob("*")]:
            names = path.relative_to(ROOT).parts
            if path.is_file() and not any(n[0] == "." or n == "__pycache__" for n in names):
                yield "/".join(names)


def _add(file: zipfile.ZipFile, name: str, content: bytes) -> None:
    entry = zipfile.ZipInfo(name)
    entry.create_system, entry.external_attr = 3, 0o100644 << 16  # a plain Unix file, everywhere
    packed = name.endswith(".whl")
    file.writestr(entry, content, zipfile.ZIP_STORED if packed else zipfile.ZIP_DEFLATED)


def _listing(archive: Path) -> dict[str, Any]:
    with zipfile.ZipFile(archive) as file:
        listing = read_manifest(file.read(MANIFEST).decode())
    # Blender would take a pure wheel's "py3" to mean every Python, so only SciPy's tags count.
    tags = {Path(wheel).name.split("-")[2] for wheel in listing.pop("wheels")} - {"py3"}
    return {
        **listing,
        "python_versions": sorted(f"3.{tag[3:]}" for tag in tags),
        "archive_url": f"./{archive.name}",
        "archive_size": archive.stat().st_size,
        "archive_hash": f"sha256:{hashlib.sha256(archive.read_bytes()).hexdigest()}",
    }
