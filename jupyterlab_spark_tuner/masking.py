"""Keeps secrets out of what goes to the browser."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import TypeAlias

Json: TypeAlias = "dict[str, Json] | list[Json] | str | int | float | bool | None"

MASK = "********"

# src/common/secrets.ts follows the same rules; one list of cases tests both.
_SECRET_KEY = re.compile(
    r"passw(or)?d|passphrase|pwd|secret|token|credential|authorization"
    r"|(account|access|api|private|shared|encryption)[._-]?key"
    r"|(^|[._-])sas([._-]|$)|connection[._-]?string",
    re.IGNORECASE,
)
_EMBEDDED_SECRET = re.compile(
    r"((?:passw(?:or)?d|pwd|secret|token|(?:account|access|api)[._-]?key)[\w.-]{0,40}=|\bsig=)"
    r"""(?:"[^"]*"|'[^']*'|[^\s;&,"']+)|(://[^\s/:@]+:)[^\s/]+(?=@)""",
    re.IGNORECASE,
)
# Every match of the patterns holds one of these, so most large replies need no parsing.
_HINTS = (
    *("pass", "pwd", "secret", "token", "credential", "authorization", "sas", "sig=", "@"),
    *("key", "connection", "\\u00"),
)
_EXCERPT_LENGTH = 1000
_SHORTEST_DISTINCTIVE = 8
# Stands for the key of a list within a list.
_PAIR = "[]"


@lru_cache(maxsize=4096)
def is_secret_key(key: str) -> bool:
    # A queue may be called anything, and its limits are no secret.
    return bool(_SECRET_KEY.search(key)) and not key.startswith("yarn.scheduler.")


def mask_embedded(text: str) -> str:
    """Hide secrets inside a longer text, such as Java options or a JDBC URL."""
    return _EMBEDDED_SECRET.sub(rf"\1\2{MASK}", text) if "=" in text or "@" in text else text


def mask_json(value: Json, key: str = "") -> Json:
    """A copy with the values of secret-looking keys hidden, at any depth."""
    inherited = key if is_secret_key(key) else ""
    if isinstance(value, dict):
        # Hadoop's /conf writes a setting as {"key": ..., "value": ...}.
        names = (value.get("key"), value.get("name"))
        named = next((each for each in names if isinstance(each, str)), "")
        return {
            mask_embedded(name): mask_json(item, inherited or (named if name == "value" else name))
            for name, item in value.items()
        }
    if isinstance(value, list):
        is_pair = key == _PAIR and len(value) == 2
        return [
            mask_json(item, inherited or _key_in_list(before, item, is_pair=is_pair))
            for before, item in zip([None, *value], value, strict=False)
        ]
    if inherited and str(value).lower() not in ("true", "false", "null", "none", ""):
        return MASK
    return mask_embedded(value) if isinstance(value, str) else value


def _key_in_list(before: Json, item: Json, *, is_pair: bool) -> str:
    # Spark's environment writes a setting as [key, value], and a command as --key value.
    if isinstance(before, str) and (is_pair or before.startswith("-")):
        return before
    return _PAIR if isinstance(item, list) else ""


def mask_reply(text: str, own_secrets: Iterable[str], *, is_success: bool) -> str:
    """A reply's body, fit for the browser. Of anything but JSON, only the start is kept."""
    is_json = text.lstrip()[:1] in ("{", "[")
    if not is_json:
        return _excerpt(scrub(text[: 100 * _EXCERPT_LENGTH], own_secrets))
    try:
        text = _masked(text) if _may_hold_secret(text) else text
    except (ValueError, RecursionError):
        # What cannot be parsed cannot be masked. This still reads as cut off.
        return "{"
    # A short password may also be a queue's or a user's name.
    shortest = _SHORTEST_DISTINCTIVE if is_success else 1
    return scrub(text, (secret for secret in own_secrets if len(secret) >= shortest))


class _SecretFoundError(Exception):
    pass


def _may_hold_secret(text: str) -> bool:
    """Look through JSON without keeping it. Each call of the hook lets other threads run."""

    def look_at(pairs: list[tuple[str, Json]]) -> str:
        for key, value in pairs:
            if isinstance(value, str):
                is_named = key in ("key", "name") and is_secret_key(value)
                is_suspect = (is_named and "value" in dict(pairs)) or mask_embedded(value) != value
            else:
                is_suspect = isinstance(value, list) and mask_json(value) != value
            if is_suspect or (_is_suspect_key(key) and mask_json({key: value}) != {key: value}):
                raise _SecretFoundError
        return "an object"

    lowered = text.lower()
    if not any(hint in lowered for hint in _HINTS):
        return False
    del lowered
    try:
        outermost = json.loads(text, object_pairs_hook=look_at)
    except _SecretFoundError:
        return True
    return bool(mask_json(outermost) != outermost)


@lru_cache(maxsize=4096)
def _is_suspect_key(key: str) -> bool:
    return is_secret_key(key) or mask_embedded(key) != key


def _masked(text: str) -> str:
    # The hook changes nothing, but lets other threads run.
    masked = mask_json(json.loads(text, object_hook=lambda each: each))
    return "".join(_pieces(masked, depth=3))


def _pieces(value: Json, depth: int) -> Iterator[str]:
    """JSON, written an app or a host at a time so that other threads run in between."""
    if depth == 0 or not value or not isinstance(value, dict | list):
        yield json.dumps(value, ensure_ascii=False)
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield ", " if index else "["
            yield from _pieces(item, depth - 1)
        yield "]"
    else:
        for index, (key, item) in enumerate(value.items()):
            yield f"{', ' if index else '{'}{json.dumps(key, ensure_ascii=False)}: "
            yield from _pieces(item, depth - 1)
        yield "}"


def scrub(text: str, secrets: Iterable[str]) -> str:
    """Hide the connection's own secrets, should a server echo them."""
    for secret in filter(None, secrets):
        escaped = json.dumps(secret, ensure_ascii=False)[1:-1]
        text = text.replace(escaped, MASK).replace(secret, MASK)
    return text


def _excerpt(text: str) -> str:
    # Hadoop's /conf falls back to XML, with each setting in a <value>.
    return mask_embedded(re.sub(r"<value>[^<]*", "<value>", text))[:_EXCERPT_LENGTH]
