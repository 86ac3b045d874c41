"""Where the shipped files are: inside the package in a wheel, at the top of the repository in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
_ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parent.parent

SQL = _ROOT / "sql"
TEMPLATES = _ROOT / "templates"
DATA = _ROOT / "data"
EXAMPLES = _ROOT / "examples"
