"""The `dpkit` command."""

from __future__ import annotations

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from importlib import metadata
from typing import Protocol

from dpkit.commands import align, grade, handout, quiz, start, totals, worksheet
from dpkit.messages import without_control_codes


class Command(Protocol):
    """What each module in commands/ has. Its docstring is its help."""

    def add_arguments(self, parser: argparse.ArgumentParser) -> None: ...

    def run(self, args: argparse.Namespace) -> None: ...


COMMANDS: dict[str, Command] = {
    "start": start,
    "align": align,
    "handout": handout,
    "grade": grade,
    "quiz": quiz,
    "totals": totals,
    "worksheet": worksheet,
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a subcommand and return the exit status. A user's mistake is one line, no traceback."""
    args = _make_parser().parse_args(argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Windows pipes lack most of Unicode
    try:
        with warnings.catch_warnings():
            warnings.showwarning = _print_warning
            args.run(args)
    except (ValueError, OSError) as error:
        _print_to_stderr(str(error))
        return 1
    except KeyboardInterrupt:
        _print_to_stderr("interrupted")
        return 130  # what shells report for Ctrl-C
    return 0


def _make_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dpkit", description="A course on dynamic programming and sequence alignment."
    )
    parser.add_argument("--version", action="version", version=f"dpkit {_version()}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for name, command in COMMANDS.items():
        summary = (command.__doc__ or "").partition("\n")[0]
        subparser = subparsers.add_parser(name, help=summary, description=command.__doc__)
        subparser.set_defaults(run=command.run)
        command.add_arguments(subparser)
    return parser


def _version() -> str:
    try:
        return metadata.version("dpkit")
    except metadata.PackageNotFoundError:
        return "(a copy that is not installed)"


def _print_warning(message: Warning | str, *_: object, **__: object) -> None:
    """Show a warning without the file and line that Python would add."""
    _print_to_stderr(f"warning: {message}")


def _print_to_stderr(message: str) -> None:
    print(f"dpkit: {without_control_codes(message)}", file=sys.stderr)
