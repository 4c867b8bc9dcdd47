"""Serve the dashboard through Voilà."""

import json
import os
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from seriwidget.core.errors import require_extra

_HERE = Path(__file__).parent


def serve(arguments: Mapping[str, Any], host: str, port: int, idle: int, browser: bool) -> int:
    """Run Voilà until it is stopped, and return its exit status.

    `arguments` are those of the page's `App`. A kernel ends `idle` seconds after its page closes.
    """
    require_extra("voila", "voila", "The dashboard")
    command = [
        *(sys.executable, "-m", "voila", str(_HERE / "app.ipynb")),
        "--template=seriwidget",
        f"--Voila.ip={host}",
        f"--port={port}",
        f"--Voila.open_browser={browser}",
        f"--MappingKernelManager.cull_idle_timeout={idle}",
        f"--MappingKernelManager.cull_interval={max(1, idle // 4)}",
        "--VoilaConfiguration.multi_kernel_manager_class=seriwidget.app.kernels.PageKernels",
        "--VoilaConfiguration.file_denylist=.*",
        # Where Notebook 7 is installed, Voilà would load its extension, which fails there.
        "--VoilaConfiguration.extension_denylist=@jupyter-notebook/lab-extension",
    ]
    # Our own environment's kernel must win over any other that is named python3.
    kernels = Path(sys.prefix, "share", "jupyter")
    paths = [str(kernels), str(_HERE), os.environ.get("JUPYTER_PATH", "")]
    environment = {
        **os.environ,
        "JUPYTER_PATH": os.pathsep.join(filter(None, paths)),
        "SERIWIDGET_APP": json.dumps(arguments),
    }
    if os.name == "posix":  # Become the server, so that signals reach it and it ends its kernels.
        os.execve(sys.executable, command, environment)
    return subprocess.call(command, env=environment)
