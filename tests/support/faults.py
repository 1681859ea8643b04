"""Work that goes wrong, for a worker to run in place of a task."""

import os
import signal

import numpy as np


def hang(*arguments):
    """Like a solver, it never looks at ``progress`` again and never lets go of the interpreter."""
    arguments[-1](0.5, "Hanging")
    sum(range(10**15))


def crash(*arguments):
    os.kill(os.getpid(), signal.SIGSEGV)


def be_killed(*arguments):
    """What the system does when memory runs out."""
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


def exhaust_memory(*arguments):
    np.ones(2**58, dtype=np.uint8)


def fail(*arguments):
    np.linalg.inv(np.zeros((2, 2)))


def lack_a_library(*arguments):
    raise ImportError("The install seems to be broken") from ImportError("Access is denied")
