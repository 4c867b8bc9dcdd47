"""Print pip constraints that hold each dependency at the lower bound that we declare."""

import re
import tomllib
from itertools import chain
from pathlib import Path


def main() -> None:
    """Read the bounds of the dependencies and of all extras."""
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    for requirement in chain(project["dependencies"], *project["optional-dependencies"].values()):
        if ">=" in requirement:
            print(re.sub(r"\[.*\]", "", requirement).replace(">=", "=="))


if __name__ == "__main__":
    main()
