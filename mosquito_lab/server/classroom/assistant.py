"""The process that judges answers for the teacher's page, as the server sees it.

Judging runs the lessons' models and a teacher's own notebooks. That takes seconds and may change the working folder,
so it is kept out of the server. The process starts when it is first asked, and ends when its input closes.
"""

import asyncio
import contextlib
import json
import subprocess
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from ...core.language import current_language, say
from ..supply import RUN_MODULE


class Assistant:
    def __init__(self, folder: Path, lessons: Path | None) -> None:
        self._command = [*RUN_MODULE, f"{__package__}.judging", str(folder), *([str(lessons)] if lessons else [])]
        self._process: Any = None
        self._turn = ThreadPoolExecutor(1)

    async def ask(self, job: str, **arguments: str) -> Any:
        """Return the result of one of the jobs in `judging`, or raise a ValueError that says why there is none."""
        request = json.dumps({"job": job, "arguments": arguments, "language": current_language().tag})
        reply = await asyncio.wrap_future(self._turn.submit(self._exchange, request))
        if "result" not in reply:
            raise ValueError(reply.get("problem") or say("The answers could not be marked. Please try again."))
        return reply["result"]

    def _exchange(self, request: str) -> dict[str, Any]:
        try:
            if self._process is None or self._process.poll() is not None:
                self._end()
                self._process = subprocess.Popen(self._command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self._process.stdin.write(request.encode() + b"\n")
            self._process.stdin.flush()
            return json.loads(self._process.stdout.readline())
        except (OSError, ValueError):
            self._end()
            return {}

    def _end(self) -> None:
        if self._process:
            with contextlib.suppress(OSError), self._process as process:  # leaving closes its pipes
                process.kill()
        self._process = None
