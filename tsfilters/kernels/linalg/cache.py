"""A bounded, thread-safe cache for the set-up work on short series."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any

from tsfilters.support.typing import Array

MAX_CACHED_NOBS = 20_000
CACHE_SIZE = 32


def cached_when_short(build: Callable[..., Array]) -> Callable[..., Array]:
    """Cache a function whose first argument is a length, when that is small.

    The arrays are shared between callers, so they are made read-only.
    """

    @lru_cache(CACHE_SIZE)
    def cached(*args: Any) -> Array:
        result = build(*args)
        result.flags.writeable = False
        return result

    @wraps(build)
    def lookup(n: int, *args: Any) -> Array:
        return (cached if n <= MAX_CACHED_NOBS else build)(n, *args)

    return lookup
