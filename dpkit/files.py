"""Write the commands' files: whole or not at all, and under names that the system allows."""

from __future__ import annotations

import os
import sys
import unicodedata
from pathlib import Path

JOINERS = "\u200c\u200d"  # invisible, but Persian and Indian scripts are spelled with them


def write_whole(path: Path, data: bytes) -> None:
    """Write a file so that no failure leaves half of it, and so that an error names it."""
    draft = path.with_name(f".~dpkit-{os.getpid()}")
    try:
        draft.write_bytes(data)
        draft.replace(path)
    except OSError as error:
        raise cannot_write(path, error) from None
    finally:
        draft.unlink(missing_ok=True)


def cannot_write(path: Path, error: OSError) -> OSError:
    """An error of the same kind that names the file, which that of a full disk does not."""
    return type(error)(f"{path} cannot be written: {error.strerror}.")


def require_unused(folder: Path) -> None:
    if folder.exists() and (folder.is_file() or any(folder.iterdir())):
        raise ValueError(f"{folder} is already in use. Give --out a new or empty folder.")


def as_file_name(text: str) -> str:
    """The text's words, in any script, joined by hyphens.

    >>> as_file_name("One, Alpha (../501)")
    'One-Alpha-501'
    """
    spaced = "".join(char if _is_part_of_a_word(char) else " " for char in text)
    encoding = sys.getfilesystemencoding()
    if encoding != "utf-8":  # keep what letters it has, without their accents
        spaced = unicodedata.normalize("NFKD", spaced).encode(encoding, "ignore").decode(encoding)
    return "-".join(spaced.split())


def _is_part_of_a_word(char: str) -> bool:
    is_an_accent_or_vowel_sign = unicodedata.category(char).startswith("M")
    return char.isalnum() or is_an_accent_or_vowel_sign or char in f"_{JOINERS}"
