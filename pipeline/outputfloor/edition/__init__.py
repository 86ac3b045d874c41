"""An edition: the folder of documents and settings that a build is made from."""

from outputfloor.edition.loading import load_edition
from outputfloor.edition.model import Edition

__all__ = ["Edition", "load_edition"]
