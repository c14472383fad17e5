"""The `sunzone` command as a separate process, with its progress, warnings and errors passed on to QGIS."""

from __future__ import annotations

import json
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsSettings

from .packed import PACKED, say

PYTHON_SETTING = "SUNZONE_PYTHON"

# QGIS points these at its own Python, PROJ and GDAL, whose versions are not Sunzone's.
_SET_BY_QGIS = ("PYTHONHOME", "PYTHONPATH", "PYTHONEXECUTABLE", "__PYVENV_LAUNCHER__", "PROJ_", "GDAL_", "GEOTIFF_")
_POLL_SECONDS = 0.1
_SECONDS_TO_TIDY = 5


def find_command() -> list[str]:
    """How to start Sunzone: by the user's setting, else the Python that made the zip, else from the PATH."""
    chosen = str(QgsSettings().value(f"Processing/Configuration/{PYTHON_SETTING}") or "").strip().strip('"')
    if chosen:
        program = chosen
    elif Path(PACKED["python"]).is_file():
        program = PACKED["python"]
    else:
        program = shutil.which("sunzone") or PACKED["python"]
    if not Path(program).is_file():
        raise _not_found(program)
    return [program] if Path(program).stem.lower() == "sunzone" else [program, "-m", "sunzone"]


def clean_environment(inherited: Mapping[str, str], program: Path) -> dict[str, str]:
    environment = {name: value for name, value in inherited.items() if not name.upper().startswith(_SET_BY_QGIS)}
    # On Windows a conda Python finds its libraries along the PATH, where QGIS's would otherwise come first.
    own = [str(folder) for folder in (program.parent, program.parent / "Library" / "bin") if folder.is_dir()]
    path = os.pathsep.join([*own, inherited.get("PATH", os.defpath)])
    return environment | {"PATH": path, "PYTHONSAFEPATH": "1", "SUNZONE_PROGRESS": "json"}


def run_command(command: list[str], feedback: QgsProcessingFeedback) -> str:
    """Run to the end and return what was printed. A failure or a cancellation raises, which also stops a model."""
    feedback.pushCommandInfo(subprocess.list2cmdline(command))
    with tempfile.TemporaryFile() as printed:
        try:
            process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=printed,
                stderr=subprocess.PIPE,
                env=clean_environment(os.environ, Path(command[0])),
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise QgsProcessingException(say("not_started", program=command[0], error=error.strerror)) from None
        log = _Log(feedback)
        try:
            for line in _lines(process.stderr, feedback):
                log.add(line)
            if feedback.isCanceled():
                raise QgsProcessingException(say("cancelled"))
            process.wait()
        finally:
            _stop(process)
        if log.lacks_sunzone:
            raise _not_found(command[0])
        if process.returncode:
            raise QgsProcessingException("\n".join(log.errors) or say("failed", code=process.returncode))
        printed.seek(0)
        return printed.read().decode("utf-8", "replace").replace("\r\n", "\n")


class _Log:
    """Sunzone writes one JSON object a line. Any other line, such as a traceback, is shown as it is."""

    def __init__(self, feedback: QgsProcessingFeedback) -> None:
        self.feedback = feedback
        self.step = ""
        self.errors: list[str] = []
        self.lacks_sunzone = False

    def add(self, line: str) -> None:
        try:
            message = json.loads(line)
            kind, text = message["kind"], message["text"]
        except (ValueError, KeyError, TypeError):
            self.lacks_sunzone |= line.endswith("No module named sunzone")
            kind, text = "", line
        if kind == "progress":
            if text != self.step:
                self.step = text
                self.feedback.setProgressText(text)
            self.feedback.setProgress(100 * message["done"] / max(message["total"], 1))
        elif kind == "warning":
            self.feedback.pushWarning(text)
        elif kind == "error":
            self.errors.append(text)
        else:
            self.feedback.pushConsoleInfo(text)


def _lines(stream: IO[bytes] | None, feedback: QgsProcessingFeedback) -> Iterator[str]:
    """Lines until the stream ends or the user cancels. A thread reads them, since Windows cannot poll a pipe."""
    lines: SimpleQueue[bytes] = SimpleQueue()

    def read(pipe: IO[bytes]) -> None:
        with pipe:
            for line in pipe:
                lines.put(line)
        lines.put(b"")

    Thread(target=read, args=[stream], daemon=True).start()
    while not feedback.isCanceled():
        try:
            line = lines.get(timeout=_POLL_SECONDS)
        except Empty:
            continue
        if not line:
            return
        yield line.decode("utf-8", "replace").rstrip()


def _stop(process: subprocess.Popen[Any]) -> None:
    """Earlier results survive even a kill, which is all that Windows offers to a process without a console."""
    if process.poll() is None:
        process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        try:
            process.wait(_SECONDS_TO_TIDY)
        except subprocess.TimeoutExpired:
            process.kill()
            process.wait()


def _not_found(program: str) -> QgsProcessingException:
    return QgsProcessingException(say("not_found", program=program, setting=say("python")))
