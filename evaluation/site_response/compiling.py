"""Decorators that compile the inner loops with numba."""

from collections.abc import Callable
from typing import Any, Literal, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(function: Function, inline: Literal["never", "always"] = "never") -> Function:
    """Compile a function when it is first called, and cache the machine code on disk where that is possible.

    As in numpy, a division by zero gives infinity or NaN and raises nothing. The cache notices a change to the
    function's own file only: after editing a function that it calls in another file, delete `__pycache__`.
    """
    try:
        return cast(Function, numba.njit(cache=True, error_model="numpy", inline=inline)(function))
    except RuntimeError:  # there is no folder to write the cache to
        return cast(Function, numba.njit(error_model="numpy", inline=inline)(function))


def inlined(function: Function) -> Function:
    """Compile a function into each of its callers.

    A real call would count the references to its arrays, which takes longer than the work of a small function.
    """
    return compiled(function, "always")
