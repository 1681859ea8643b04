"""The Linux libraries that ``bpy`` loads, which a server or a container often lacks."""

import ctypes
import os
import shutil
import subprocess
import sys
from pathlib import Path

from .common import ToolError, say

PACKAGES = {
    "libGL.so.1": "libgl1",
    "libICE.so.6": "libice6",
    "libSM.so.6": "libsm6",
    "libX11.so.6": "libx11-6",
    "libXext.so.6": "libxext6",
    "libXfixes.so.3": "libxfixes3",
    "libXi.so.6": "libxi6",
    "libXrender.so.1": "libxrender1",
    "libXt.so.6": "libxt6",
    "libXxf86vm.so.1": "libxxf86vm1",
    "libxkbcommon.so.0": "libxkbcommon0",
    "libgomp.so.1": "libgomp1",
    "libEGL.so.1": "libegl1",
    "libEGL_mesa.so.0": "libegl-mesa0",
}
"""Each library and its Debian package. Workbench and EEVEE need the last two, and a driver."""

DRIVER = "Mesa's software driver"


def missing() -> dict[str, str]:
    """The libraries that cannot be loaded, each with its Debian package."""
    absent = {name: package for name, package in PACKAGES.items() if not _loads(name)}
    patterns = ("lib*/dri/swrast_dri.so", "lib/*/dri/swrast_dri.so", "lib*/libgallium*.so")
    if not any(any(Path("/usr").glob(pattern)) for pattern in patterns):
        absent[DRIVER] = "libgl1-mesa-dri"
    return absent


def provide() -> None:
    """See to it that ``bpy`` can be imported and can render."""
    if sys.platform == "linux" and (absent := missing()):
        install(absent)


def install(needs: dict[str, str]) -> None:
    """Install the Debian packages in ``needs.values()`` as root; otherwise say how to."""
    if not shutil.which("apt-get"):
        raise ToolError(f"Install these with your package manager: {', '.join(needs)}.")
    command = ["apt-get", "install", "-y", "--no-install-recommends", *needs.values()]
    line = f"sudo apt-get update && sudo {' '.join(command)}"
    if sys.platform == "win32" or os.geteuid() != 0:
        raise ToolError(f"System packages are missing. Install them, then run this again:\n{line}")
    say(f"Installing system packages: {' '.join(needs.values())}")
    variables = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
    # One broken source fails the update, while the lists that matter may be fine.
    subprocess.run(["apt-get", "update", "-qq"], env=variables, check=False)
    # A freshly started machine is often still installing its own updates.
    command += ["-qq", "--option=DPkg::Lock::Timeout=600"]
    if subprocess.run(command, env=variables, check=False).returncode:
        raise ToolError(f"The system packages could not be installed. The command is:\n{line}")


def _loads(name: str) -> bool:
    try:
        ctypes.CDLL(name)
    except OSError:
        return False
    return True
