"""Print pip constraints that hold each declared dependency at its lower bound."""

import re
import tomllib
from pathlib import Path

_FOR_CONTRIBUTORS = {"dev", "hosts", "test"}


def main() -> None:
    """Read the bounds of the dependencies, and of the extras that users install."""
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    requirements = list(project["dependencies"])
    for extra, listed in project["optional-dependencies"].items():
        if extra not in _FOR_CONTRIBUTORS:
            requirements += listed
    for requirement in requirements:
        if ">=" not in requirement:
            raise SystemExit(f"{requirement} has no lower bound. Give it one in pyproject.toml.")
        print(re.sub(r"\[.*\]", "", requirement).replace(">=", "=="))


if __name__ == "__main__":
    main()
