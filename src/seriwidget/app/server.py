"""Start the dashboard's server."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from seriwidget.core.errors import require_extra

#: Carries the settings to the server. Its command line would show the token to every user.
SETTINGS_VARIABLE = "SERIWIDGET_SERVER"

_HERE = Path(__file__).parent


@dataclass(frozen=True)
class ServerSettings:
    """The flags of `seriwidget app` that concern the server. See docs/command.md."""

    host: str
    port: int
    token: str | None
    allowed_hosts: list[str]
    max_kernels: int
    idle: int
    browser: bool


def serve(arguments: Mapping[str, Any], settings: ServerSettings) -> int:
    """Run the server until it is stopped, and return its exit status.

    `arguments` are those of the page's `App`, with absolute paths.
    """
    require_extra("voila", "voila", "The dashboard")
    command = [sys.executable, "-m", "seriwidget.app.application"]
    # Our own environment's kernel must win over any other that is named python3.
    kernels = Path(sys.prefix, "share", "jupyter")
    paths = [str(kernels), str(_HERE), os.environ.get("JUPYTER_PATH", "")]
    environment = {
        **os.environ,
        "JUPYTER_PATH": os.pathsep.join(filter(None, paths)),
        "PYTHONSAFEPATH": "1",
        "SERIWIDGET_APP": json.dumps(arguments),
        SETTINGS_VARIABLE: json.dumps(asdict(settings)),
    }
    # Python, Voilà and nbconvert would each run what they find in the current folder: modules,
    # a voila.py, templates.
    os.chdir(_HERE)
    if os.name == "posix":  # Become the server, so that signals reach it and it ends its kernels.
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
