"""One-line messages, worded for the command line."""

import re
import sys

from seriwidget.cli.flags import READING, flag

# Python's way to give an argument, unless it is part of a quoted name.
_ARGUMENT = re.compile(
    rf"(?<=[ (])({'|'.join(READING)}|method)=(?:'([^']*)'|(True|False)|(?=[ .,]|$))"
)
_CONSTRUCTOR = re.compile(r"(?:Dissimilarity)?\.from_(similarity|correlation|features)\b")


def say(message: str) -> None:
    """Print one line, in which the library's remedies have become the command's flags."""
    message = _ARGUMENT.sub(_as_flag, message.replace("=a number", "= NUMBER"))
    message = _CONSTRUCTOR.sub(r"--kind \1", message)
    print("seriwidget:", *message.split(), file=sys.stderr)


def _as_flag(argument: re.Match[str]) -> str:
    name, value, truth = argument.groups()
    spelt = flag(f"no_{name}" if truth == "False" else name)
    return f"{spelt} {value}" if value else spelt
