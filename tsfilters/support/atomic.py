"""Write files whole or not at all."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from pathlib import Path


def check_target(path: Path) -> None:
    """Refuse a path at which no file can be written."""
    if path.exists() and not path.is_file():
        raise ValueError(f"{str(path)!r} is not an ordinary file. Give a file name.")
    if not path.parent.is_dir():
        raise ValueError(
            f"Cannot write {str(path)!r}: there is no folder {str(path.parent)!r}. "
            "Create it first."
        )


def write_whole(contents: Mapping[Path, bytes]) -> None:
    """Write every file beside its target, and only then move them into place."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            check_target(path)
            target = path.resolve()
            draft = target.with_name(f".tsfilters-{secrets.token_hex(6)}.tmp")
            drafts[draft] = target
            try:
                draft.write_bytes(content)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from error
            if target.exists():
                shutil.copymode(target, draft)
        for draft, target in drafts.items():
            os.replace(draft, target)
    finally:
        for draft in drafts:
            with contextlib.suppress(OSError):
                draft.unlink()
