"""Reads a JSON file as people really save it."""

import codecs
import json
import re
from pathlib import Path
from typing import Any, cast

import json5

from .errors import InputError
from .masking import Json

MAX_BYTES = 256 * 1024
MAX_DEPTH = 64
_LARGEST_EXACT_IN_JAVASCRIPT = 2**53 - 1


def read_json(path: Path) -> Json:
    """The file's value, or None if it is missing or empty. Comments are allowed."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_BYTES + 1)
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    if len(data) > MAX_BYTES:
        raise InputError(f"{path}: it is larger than the limit of {MAX_BYTES // 1024} KiB.")
    text = re.sub(r"\r\n?", "\n", _decode(data))
    if _depth(text) > MAX_DEPTH:
        raise InputError(f"{path}: it nests more than {MAX_DEPTH} levels deep.")
    try:
        return _parse(text) if text.strip() else None
    except RecursionError:
        raise InputError(f"{path}: it nests too deeply.") from None
    except ValueError as error:
        # Only the place is passed on: the parser's message may quote a password.
        place = re.search(r":(\d+) .* at column (\d+)", str(error), re.DOTALL)
        where = f" (line {place[1]}, column {place[2]})" if place else ""
        raise InputError(f"{path}: it is not JSON{where}.") from None


def _parse(text: str) -> Json:
    hooks: dict[str, Any] = {
        "parse_constant": _refuse,
        "parse_float": _number,
        "parse_int": _number,
    }
    try:
        return cast("Json", json.loads(text, **hooks))
    except ValueError:
        return cast("Json", json5.loads(text, **hooks))


def _number(text: str, base: int = 10) -> Json:
    """A huge number stays text, which Livy takes alike and JavaScript does not round."""
    number = float(text) if base == 10 else int(text, base)
    if abs(number) > _LARGEST_EXACT_IN_JAVASCRIPT:
        return text
    return int(number) if number == int(number) else number


def _refuse(constant: str) -> Json:
    """Python would take NaN and Infinity, which the browser cannot read."""
    raise ValueError(constant)


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", errors="replace")
    if b"\0" in data[:2]:
        return data.decode("utf-16-be" if data[0] == 0 else "utf-16-le", errors="replace")
    # Only the bytes that are not UTF-8 are taken as Windows-1252.
    return re.sub(
        "[\udc80-\udcff]",
        lambda stray: stray[0].encode(errors="surrogateescape").decode("cp1252", errors="replace"),
        data.decode("utf-8-sig", errors="surrogateescape"),
    )


def _depth(text: str) -> int:
    deepest = depth = 0
    for mark in re.findall(r'"(?:[^"\\\n]|\\.)*"|([][{}])', text):
        depth += (mark in ("[", "{")) - (mark in ("]", "}"))
        deepest = max(deepest, depth)
    return deepest
