"""The words that the extractor knows, and how they are found in text."""
