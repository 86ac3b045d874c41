-- The labels of each CR6 table, after corrections.
CREATE TABLE printed_tables (
    document TEXT NOT NULL, -- The document that prints it.
    table_number INTEGER NOT NULL, -- Its number in that document, from 1.
    reference_date DATE, -- The date of its figures.
    approach TEXT, -- airb, firb, or empty where the document does not say.
    exposure_class TEXT NOT NULL, -- The class as understood.
    class_label TEXT, -- The class as printed.
    currency TEXT, -- ISO code of its amounts.
    multiplier DOUBLE NOT NULL, -- The printed unit: 1000000 for millions.
    page TEXT, -- The page or sheet where it starts.
    status TEXT NOT NULL, -- ok, warning (the bank's own slip; used) or failed (not used).
    part_of INTEGER, -- The number of a table that already includes this one.
    excluded TEXT -- The reason, if corrections.csv excludes it.
);
