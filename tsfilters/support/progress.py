"""A progress bar for long work, shown on a terminal or in a notebook."""

import shutil
import sys
import time
from collections.abc import Iterator, Sequence
from typing import Any, TypeVar

T = TypeVar("T")
# Work that ends within this many seconds shows no bar.
DELAY = 2.0


def _is_interactive() -> bool:
    """Tell whether standard error is a terminal or a notebook."""
    if type(sys.stderr).__module__.startswith("ipykernel"):
        return True
    return sys.stderr is not None and sys.stderr.isatty()


def progress(steps: Sequence[T], label: str) -> Iterator[T]:
    """Yield the steps of a loop, with a bar once they have taken a while."""
    started = time.monotonic()
    for done, step in enumerate(steps):
        if time.monotonic() - started > DELAY and _is_interactive():
            from tqdm import tqdm

            # Some terminals give their size as zero, and tqdm then shows nothing.
            columns, lines = shutil.get_terminal_size()
            size: Any = {"ncols": (columns or 80) - 1, "nrows": lines or 24}
            rest = steps[done:]
            yield from tqdm(rest, label, len(steps), leave=False, initial=done, **size)
            return
        yield step
