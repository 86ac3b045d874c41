"""Addresses in review.html. They rest on the document's checksum, so a link never leads to another report's cell."""


def document_anchor(sha256: str) -> str:
    return f"d{sha256[:10]}"


def table_anchor(sha256: str, table: int) -> str:
    return f"{document_anchor(sha256)}-t{table}"


def cell_anchor(sha256: str, table: int, band: str, column: str) -> str:
    return f"{table_anchor(sha256, table)}-{band}-{column}"
