"""Atomic writes of the user's files, and the bundled data files."""

import contextlib
import os
import secrets
import shutil
from collections.abc import Mapping
from importlib import resources
from pathlib import Path

_DATA_SUFFIXES = {".csv", ".tsv", ".xls", ".xlsx", ".dta", ".gz", ".parquet", ".json"}


def check_target(path: Path) -> None:
    """Refuse a path at which no file can be written."""
    if path.exists() and not path.is_file():
        raise ValueError(f"{str(path)!r} is not an ordinary file. Give a file name.")
    # A file is replaced by renaming, which its own permissions would not prevent.
    if path.exists() and not (os.access(path, os.W_OK) and path.stat().st_mode & 0o222):
        raise ValueError(
            f"{str(path)!r} is read-only. Give another name, or make it writable."
        )
    if not path.parent.is_dir():
        raise ValueError(
            f"Cannot write {str(path)!r}: there is no folder {str(path.parent)!r}. "
            "Create it first."
        )


def report_path(path: str | os.PathLike[str]) -> Path:
    """Return where to write a report, which may replace no other kind of file."""
    target = Path(path).expanduser()
    check_target(target)
    # A link named report.html may lead to data.
    suffixes = {target.suffix.lower(), target.resolve().suffix.lower()}
    if suffixes <= {".html", ".htm"}:
        return target
    if suffixes & _DATA_SUFFIXES or (target.exists() and not _holds_a_page(target)):
        raise ValueError(
            f"The report is an HTML page, and {str(target)!r} is not. Give a name "
            "that ends in .html."
        )
    return target


def _holds_a_page(path: Path) -> bool:
    """Tell whether a file is empty, or an HTML page."""
    with path.open("rb") as stream:
        start = stream.read(15)
    return start.lower() in (b"", b"<!doctype html>")


def write_atomically(contents: Mapping[Path, bytes]) -> None:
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


def bundled_text(name: str) -> str:
    """Return the contents of a file of the `data` folder."""
    try:
        folder = resources.files("tsfilters.data")
    except ModuleNotFoundError:
        # In a checkout, `data` lies beside the package and not inside it.
        folder = Path(__file__).resolve().parents[2] / "data"
    return (folder / name).read_text(encoding="utf-8")
