import json
from typing import NoReturn, TypeAlias

JSON: TypeAlias = "bool | int | float | str | list[JSON] | dict[str, JSON] | None"
Object: TypeAlias = dict[str, JSON]


def _refuse_constant(_: str) -> NoReturn:
    raise ValueError("NaN and Infinity are not JSON")


def _refuse_repeats(pairs: list[tuple[str, JSON]]) -> Object:
    members = dict(pairs)
    if len(members) != len(pairs):
        raise ValueError("a name is repeated")
    return members


_PLAIN = json.JSONDecoder(parse_constant=_refuse_constant)
_UNIQUE = json.JSONDecoder(parse_constant=_refuse_constant, object_pairs_hook=_refuse_repeats)


def parse_object(raw: bytes, *, unique: bool = False) -> Object:
    """Raises only ValueError, whatever the input."""
    try:
        value = (_UNIQUE if unique else _PLAIN).decode(raw.decode())
    except RecursionError:
        raise ValueError("it is nested too deeply") from None
    if not isinstance(value, dict):
        raise ValueError("it is not a JSON object")
    return value


def text(members: Object, name: str) -> str:
    """Empty when absent or null. Like the other readers, it raises ValueError for another type."""
    value = members.get(name)
    if value is None or isinstance(value, str):
        return value or ""
    raise ValueError(f"{name} is not a string")


def integer(members: Object, name: str) -> int:
    value = members.get(name)
    if value is None or (type(value) is int and -(2**63) <= value < 2**63):  # to isinstance, True is an int
        return value or 0
    raise ValueError(f"{name} is not a whole number")


def flag(members: Object, name: str) -> bool:
    value = members.get(name)
    if value is None or isinstance(value, bool):
        return bool(value)
    raise ValueError(f"{name} is not true or false")


def items(members: Object, name: str) -> list[JSON]:
    value = members.get(name)
    if value is None or isinstance(value, list):
        return value or []
    raise ValueError(f"{name} is not a list")


def texts(members: Object, name: str) -> tuple[str, ...]:
    values = [value for value in items(members, name) if value is not None]
    strings = tuple(value for value in values if isinstance(value, str))
    if len(strings) != len(values):
        raise ValueError(f"{name} is not a list of strings")
    return strings


def nested(members: Object, name: str) -> Object | None:
    value = members.get(name)
    if value is None or isinstance(value, dict):
        return value
    raise ValueError(f"{name} is not an object")
