"""A script that ends a worker, and removes its folder, if Blender is killed or crashes.

A worker deep in a solver cannot notice that for itself. Blender holds this script's input open and
never writes to it, so the input ends when Blender does, on every system.
"""

import os
import shutil
import signal
import sys
import time
from contextlib import suppress


def main(worker: int, folder: str) -> None:
    """Wait for Blender to end, and clear up after it."""
    sys.stdin.buffer.read()
    with suppress(OSError):
        os.kill(worker, signal.SIGTERM)
    for _ in range(50):  # Windows keeps the files until the worker is quite gone.
        shutil.rmtree(folder, ignore_errors=True)
        if not os.path.exists(folder):
            break
        time.sleep(0.1)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
