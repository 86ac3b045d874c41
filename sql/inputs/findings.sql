-- Checks that a table did not pass, and notices about a document.
CREATE TABLE findings (
    document TEXT NOT NULL, -- The document concerned.
    table_number INTEGER, -- The table concerned; empty for a notice.
    page TEXT, -- The page or sheet.
    check_name TEXT, -- The check that raised it.
    severity TEXT NOT NULL, -- notice, warning or failed.
    message TEXT NOT NULL -- What is wrong.
);
