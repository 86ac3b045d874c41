"""The chapters. Each module has an `ORDER` and a function `chapters(study)`; see `report.chapter`."""
