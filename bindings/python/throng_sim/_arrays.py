"""Checks the caller's arrays, and gives them the types that the native module takes."""

import operator
from collections.abc import Mapping
from typing import Any, NamedTuple, SupportsIndex

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import ArgumentError

Floats = NDArray[np.float32]
MAX_ID = 2**32 - 1
MAX_STEPS = 2**63


class Starts(NamedTuple):
    positions: Floats
    velocities: Floats
    orientations: Floats | None
    goals: Floats | None
    attributes: dict[str, Floats]


def whole(name: str, value: SupportsIndex, most: int, least: int = 0) -> int:
    try:
        number = operator.index(value)
    except TypeError:
        raise ArgumentError(f"`{name}` must be a whole number, not {value!r}") from None
    if not least <= number <= most:
        raise ArgumentError(f"`{name}` is {number}; it must be from {least} to {most}")
    return number


def _array(name: str, values: ArrayLike, kinds: str, wanted: str) -> NDArray[Any]:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call,unused-ignore]
        raise ArgumentError(f"`{name}` has masked values")
    try:
        array = np.asarray(values)
    except (TypeError, ValueError) as error:
        raise ArgumentError(f"`{name}` is not an array of {wanted}: {error}") from None
    if array.size == 0:
        return np.zeros(array.shape, np.uint32)
    if array.dtype.kind not in kinds:
        raise ArgumentError(f"`{name}` has dtype {array.dtype}; it must hold {wanted}")
    return array


def _floats(name: str, values: ArrayLike) -> Floats:
    array = _array(name, values, "iuf", "real numbers")
    with np.errstate(over="ignore"):
        floats = array.astype(np.float32, order="C")
    if not np.isfinite(floats).all():
        at = tuple(np.argwhere(~np.isfinite(floats))[0])
        place = name + "".join(f"[{index}]" for index in at)
        raise ArgumentError(f"`{place}` is {array[at]}; it must be a finite 32-bit number")
    return floats


def ids(values: ArrayLike) -> NDArray[np.uint32]:
    array = np.atleast_1d(_array("ids", values, "iu", "whole numbers"))
    if array.ndim > 1:
        raise ArgumentError(f"`ids` has shape {array.shape}; it must be (n,)")
    outside = np.flatnonzero((array < 0) | (array > MAX_ID))
    if outside.size:
        at = outside[0]
        raise ArgumentError(f"`ids[{at}]` is {array[at]}; an id is from 0 to {MAX_ID}")
    return array.astype(np.uint32, order="C")


def numbers(name: str, values: ArrayLike, rows: int) -> Floats:
    """One number for each row, or one for all."""
    array = _floats(name, values)
    if array.shape not in [(), (rows,)]:
        raise ArgumentError(f"`{name}` has shape {array.shape}; it must be ({rows},) or one number")
    return np.full(rows, array, np.float32)


def points(name: str, values: ArrayLike, rows: int | None = None) -> Floats:
    """One point for each row, or one for all. The result has three columns."""
    array = _floats(name, values)
    if array.shape == (0,):
        array = array.reshape(0, 3)
    if rows is None and array.ndim in (1, 2):
        wanted = len(np.atleast_2d(array))
    else:
        wanted = -1 if rows is None else rows
    if array.shape not in [(2,), (3,), (wanted, 2), (wanted, 3)]:
        n = "n" if rows is None else rows
        raise ArgumentError(
            f"`{name}` has shape {array.shape}; it must be ({n}, 2), ({n}, 3) or one point"
        )
    result = np.zeros((wanted, 3), np.float32)
    result[:, : array.shape[-1]] = array
    return result


def starts(
    positions: ArrayLike,
    velocities: ArrayLike | None,
    orientations: ArrayLike | None,
    goals: ArrayLike | None = None,
    attributes: Mapping[str, ArrayLike] | None = None,
    rows: int | None = None,
) -> Starts:
    at = points("positions", positions, rows)
    rows = len(at)
    if not isinstance(attributes, Mapping | None):
        raise ArgumentError("`attributes` must be a dict from names to numbers")
    return Starts(
        at,
        points("velocities", (0, 0) if velocities is None else velocities, rows),
        None if orientations is None else numbers("orientations", orientations, rows),
        None if goals is None else points("goals", goals, rows),
        {
            name: numbers(f"attributes[{name!r}]", values, rows)
            for name, values in (attributes or {}).items()
        },
    )
