"""A build's CSV files, read back as they were written."""

from pathlib import Path

import pandas as pd

from outputfloor.files.csv_output import revive

_NAMES = ("scenario", "lender", "document", "country", "class_label", "page")


def read_results(file: Path) -> pd.DataFrame:
    """Only an empty cell is missing, and a name is text: a lender may be called NA or 1822."""
    names = dict.fromkeys(_NAMES, lambda text: revive(text) or None)
    return pd.read_csv(file, keep_default_na=False, na_values=[""], converters=names, low_memory=False)
