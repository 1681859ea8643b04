"""``python3 tools/run.py gui-test``: a new user's first minutes, in a real Blender window.

This half finds a Blender, installs the built zip in a scratch profile, and starts it on a virtual
screen. ``driver`` runs inside it and does the clicking.
"""

import argparse
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path

from .. import system_libraries
from ..build import build_zip
from ..common import CACHE, OUT, ToolError, say

PACKAGES = "blender python3-numpy xvfb xauth libgl1-mesa-dri libglx-mesa0 libegl1 libgl1"
SCREEN = (1366, 768)
"""A small laptop's. No button is looked for by scrolling."""
PATIENCE = 1200
"""Seconds for the whole session."""


def _is_recent(blender: str) -> bool:
    said = subprocess.run([blender, "--version"], capture_output=True, text=True).stdout
    version = re.search(r"Blender (\d+)\.(\d+)", said)
    return version is not None and (int(version[1]), int(version[2])) >= (4, 2)


def _mirror() -> list[str]:
    """The Debian mirror that apt uses here; with none, debootstrap has a default."""
    command = [
        "apt-get",
        "indextargets",
        "--format",
        "$(REPO_URI)",
        "Origin: Debian",
        "Label: Debian",
    ]
    return subprocess.run(command, capture_output=True, text=True).stdout.split()[:1]


def make_chroot(root: Path) -> None:
    """Install Debian 13 and its Blender under ``root``, unless that is done. Takes 2 GB."""
    done = root / "spheremorph-ready"
    if done.exists():
        return
    if not shutil.which("debootstrap"):
        system_libraries.install({"debootstrap": "debootstrap"})
    say(f"Installing Debian 13 with Blender in {root}. This takes several minutes, once.")
    root.mkdir(parents=True, exist_ok=True)
    apt = ["chroot", str(root), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    for command in (
        [
            "rm",
            "-rf",
            "--one-file-system",
            str(root),
        ],  # An interrupted run may leave /proc mounted.
        ["debootstrap", "--variant=minbase", "trixie", str(root), *_mirror()],
        [*apt, "update"],
        [*apt, "install", "-y", "--no-install-recommends", *PACKAGES.split()],
    ):
        step = subprocess.run(command, capture_output=True, text=True)
        if step.returncode:
            raise ToolError(f"`{' '.join(command)}` failed:\n{(step.stdout + step.stderr)[-2000:]}")
    done.touch()


def find_blender(blender: str | None, root: Path | None) -> tuple[Path | None, str]:
    """The chroot to enter, if any, and the Blender to run there."""
    found = None if root else shutil.which(blender or "blender")
    if found and _is_recent(found):
        if not (shutil.which("xvfb-run") and shutil.which("xauth")):
            system_libraries.install({"Xvfb": "xvfb", "xauth": "xauth"})
        return None, found
    if blender:
        raise ToolError(f"{blender} is not a Blender of version 4.2 or later.")
    if os.geteuid() != 0:
        raise ToolError("Name a Blender 4.2 or later with --blender, or run this as root.")
    if root is None:
        make_chroot(root := CACHE / "trixie")
    if not (root / "usr" / "bin" / "blender").exists():
        raise ToolError(f"There is no Blender in {root}.")
    return root.resolve(), "blender"


def _run(command: list[str]) -> int:
    """Run a command, and end it with its virtual screen if it hangs or is interrupted."""
    with subprocess.Popen(command, start_new_session=True) as process:
        try:
            return process.wait(PATIENCE)
        except subprocess.TimeoutExpired as error:
            raise ToolError(f"Blender was still running after {PATIENCE} seconds.") from error
        finally:
            if process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)


def session(root: Path | None, blender: str, pictures: Path, parts: list[str]) -> bool:
    """Install, click through, and copy the screenshots to ``pictures``. Whether all went well."""
    with tempfile.TemporaryDirectory(prefix="spheremorph-gui-", dir=root and root / "tmp") as name:
        folder = Path(name)
        inside = Path("/") / folder.relative_to(root) if root else folder
        say("Building the zip")
        archive = build_zip("linux-x64", folder)
        shutil.copytree(Path(__file__).parent, folder / "gui_test")
        start = ["chroot", str(root)] if root else []
        start += ["env", "-i", "PATH=/usr/local/bin:/usr/bin:/bin", "LANG=C.UTF-8"]
        start += [f"HOME={inside}", f"BLENDER_USER_RESOURCES={inside}/profile"]
        no_splash = "import bpy; bpy.context.preferences.view.show_splash = False; "
        for arguments in (
            ["-b", "--python-expr", f"{no_splash}bpy.ops.wm.save_userpref()"],
            [
                "-c",
                "extension",
                "install-file",
                "-r",
                "user_default",
                "-e",
                f"{inside}/{archive.name}",
            ],
        ):
            if _run([*start, blender, *arguments]):
                raise ToolError("Blender could not install the zip. Its reason is above.")
        width, height = map(str, SCREEN)
        screen = ["xvfb-run", "-a", "-s", f"-screen 0 {width}x{height}x24 -fbdir {inside}"]
        window = ["-noaudio", "-p", "0", "0", width, height, "--enable-event-simulate"]
        script = f"import sys; sys.path.append({str(inside)!r}); import gui_test.driver"
        driver = ["--python-expr", script, "--", *parts]
        _run([*start, *screen, blender, *window, *driver])
        pictures.mkdir(parents=True, exist_ok=True)
        for picture in folder.glob("*.png"):
            shutil.copy(picture, pictures)
        return (folder / "passed").exists()


def main() -> int:
    """Run the session in the Blender that the command line names, or in the first one found."""
    parser = argparse.ArgumentParser(prog="python3 tools/run.py gui-test")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--blender", help="a Blender 4.2 or later (default: the one on PATH)")
    where.add_argument("--chroot", type=Path, help="a Debian 13 tree with Blender and Xvfb in it")
    parser.add_argument(
        "--only", nargs="+", default=[], help="the parts to run, such as octahedron"
    )
    options = parser.parse_args()
    try:
        passed = session(
            *find_blender(options.blender, options.chroot), OUT / "gui-test", options.only
        )
    except ToolError as error:
        print(error, file=sys.stderr)
        return 1
    say(f"{'Passed' if passed else 'FAILED'}. The screenshots are in {OUT / 'gui-test'}.")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
