"""Runs the ``wavemend`` command while this process answers for its models."""

import codecs
import contextlib
import functools
import os
import secrets
import selectors
import socket
import subprocess
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from ._conversation import Conversation
from ._model import Model

# The longest that Wavemend allows. A function in this process cannot be killed, so only its user can end the wait.
_NO_TIMEOUT_S = 21 * 86400


class Host(contextlib.ExitStack):
    """Calls the functions one at a time on the caller's own thread, where they need not be thread-safe and Ctrl-C reaches them."""

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._folder = folder
        self._events = self.enter_context(selectors.DefaultSelector())

    def offer(self, name: str, model: Model) -> dict[str, Any]:
        """Starts to listen for a model, and returns its entry for the configuration."""
        listener = self.enter_context(socket.socket(socket.AF_UNIX))
        listener.bind(str(self._folder / name))
        listener.listen()
        # No hash can tell whether a closure or a notebook's globals have changed, so without a version no call is ever used again.
        version = model.version or f"unversioned-{secrets.token_hex(8)}"
        self._events.register(listener, selectors.EVENT_READ, functools.partial(self._accept, listener, model, version))
        command = [sys.executable, "-I", str(Path(__file__).with_name("_handover.py")), listener.getsockname()]
        return {"command": command, "processes": 1, "timeout_s": _NO_TIMEOUT_S, "start_timeout_s": _NO_TIMEOUT_S}

    def run(self, command: Sequence[str], show: Callable[[str], object]) -> int:
        """Serves until the command ends, and returns its exit status. What it prints goes to ``show``."""
        with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as process:
            assert process.stdout is not None
            output, text = process.stdout.fileno(), codecs.getincrementaldecoder("utf-8")("replace")

            def relay() -> None:
                chunk = os.read(output, 1 << 16)
                show(text.decode(chunk))
                if not chunk:
                    self._events.unregister(output)

            self._events.register(output, selectors.EVENT_READ, relay)
            try:
                while output in self._events.get_map():
                    for key, _ in self._events.select():
                        key.data()
            except BaseException:
                process.kill()  # finished accurate calls are already on disk
                raise
        return process.returncode

    def _accept(self, listener: socket.socket, model: Model, version: str) -> None:
        connection = self.enter_context(listener.accept()[0])
        _, (incoming, outgoing), _, _ = socket.recv_fds(connection, 1, 2)
        calls, answers = self.enter_context(os.fdopen(incoming, "rb")), self.enter_context(os.fdopen(outgoing, "wb"))
        conversation = Conversation(model, version, calls, answers)

        def answer() -> None:
            if not conversation.answer():
                self._events.unregister(calls)
                connection.close()

        self._events.register(calls, selectors.EVENT_READ, answer)
