"""Where the bundled data files are."""

from importlib import resources
from pathlib import Path


def bundled_text(name: str) -> str:
    """Return the contents of a file of the `data` folder."""
    try:
        folder = resources.files("tsfilters.data")
    except ModuleNotFoundError:
        # In a checkout, `data` lies beside the package and not inside it.
        folder = Path(__file__).resolve().parents[2] / "data"
    return (folder / name).read_text(encoding="utf-8")
