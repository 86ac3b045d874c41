"""From a PDF to positioned text."""
