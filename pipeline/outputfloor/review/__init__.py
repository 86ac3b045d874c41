"""review.html: every table beside the part of the page that it was read from, worst first."""

from outputfloor.review.page import write_review

__all__ = ["write_review"]
