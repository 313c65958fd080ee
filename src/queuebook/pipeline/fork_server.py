"""A process that loads the libraries once in a run, and forks a copy of itself for each job.

Loading them takes longer than most jobs do. A job's own process only hands over its arguments and
its log, and waits. Where no server answers, it does the work itself, to the same bytes.
"""

import atexit
import gc
import json
import os
import socket
import socketserver
import subprocess
import sys
import threading
import traceback
from collections.abc import Sequence
from importlib import import_module
from tempfile import TemporaryDirectory

from queuebook.pipeline.jobs import run

_ADDRESS = "QUEUEBOOK_FORK_SERVER"
_OUTPUTS = (1, 2)
_PRELOADED = (
    *(f"queuebook.pipeline.{job}" for job in ("compute", "judge", "simulate", "draw", "notebook")),
    *(f"scipy.{part}" for part in ("linalg", "optimize", "sparse.linalg", "special")),
    *(f"matplotlib.backends.backend_{name}" for name in ("agg", "pdf")),
)


def start() -> None:
    """Start a server for the jobs that this process launches. It ends when this process does."""
    if sys.platform != "linux":  # Elsewhere the system's libraries do not survive a fork.
        return
    folder = TemporaryDirectory(prefix="queuebook-")  # Only its owner can reach the socket.
    address = os.environ[_ADDRESS] = f"{folder.name}/socket"
    command = [sys.executable, "-m", "queuebook.pipeline", "serve", address]
    quiet = subprocess.DEVNULL
    server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=quiet, stderr=quiet)
    atexit.register(folder.cleanup)
    atexit.register(server.communicate)


def submit(command: Sequence[str]) -> int | None:
    """Have the server run a job, and return its exit status; `None` if there is no server yet."""
    if _ADDRESS not in os.environ:
        return None
    with socket.socket(socket.AF_UNIX) as connection:
        try:
            connection.connect(os.environ[_ADDRESS])
            socket.send_fds(connection, [b"."], _OUTPUTS)
            connection.sendall(json.dumps(command).encode() + b"\n")
            status = connection.recv(1)
        except OSError:  # Even a reset means that the command was never read.
            return None
    if status:
        return status[0]
    print("error: the job was killed, perhaps for want of memory", file=sys.stderr)
    return 1


def serve(address: str) -> None:
    """Load the libraries, then take jobs at `address` until standard input closes."""
    _exit_with(sys.stdin.fileno())
    for module in _PRELOADED:
        import_module(module)
    import_module("numba").njit(lambda: 0)()  # Most of numba loads at its first use.
    gc.freeze()  # Collections in a fork would otherwise copy every page.
    _Server(address, _Job).serve_forever()


class _Server(socketserver.ForkingMixIn, socketserver.UnixStreamServer):
    max_children = request_queue_size = 1024  # Snakemake decides how many jobs run at once.


class _Job(socketserver.StreamRequestHandler):
    def handle(self) -> None:
        _, logs, *_ = socket.recv_fds(self.connection, 1, len(_OUTPUTS))
        for log, output in zip(logs, _OUTPUTS, strict=True):
            os.dup2(log, output)
        command = json.loads(self.rfile.readline())
        _exit_with(self.connection.fileno())
        try:
            status = run(*command)
        except Exception:
            traceback.print_exc()
            status = 1
        sys.stdout.flush()
        sys.stderr.flush()
        self.wfile.write(bytes([status]))


def _exit_with(descriptor: int) -> None:
    """End this process once the other end of a pipe or socket closes, even by a kill."""

    def watch() -> None:
        os.read(descriptor, 1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()
