"""One reader for each format of document. Each gives an `Extraction`."""
