-- The lines of corrections.csv, all of which were applied.
CREATE TABLE corrections (
    line INTEGER NOT NULL, -- The line's number in the file.
    document TEXT NOT NULL, -- The document corrected.
    table_number INTEGER, -- The table corrected.
    action TEXT NOT NULL, -- What the line does.
    band TEXT, -- The row, for a cell.
    column_name TEXT, -- The column or label changed.
    expected TEXT, -- The value that it replaced.
    value TEXT, -- The new value.
    reason TEXT NOT NULL -- Why.
);
