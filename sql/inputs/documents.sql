-- The edition's documents, read or not.
CREATE TABLE documents (
    document TEXT PRIMARY KEY, -- The file's path inside the edition.
    lender TEXT NOT NULL, -- The lender that it was taken for.
    sha256 TEXT NOT NULL, -- Its checksum.
    source_url TEXT, -- Where it was downloaded from, if recorded.
    pages INTEGER, -- Its length.
    publisher TEXT, -- The name that the document gives itself.
    tables INTEGER NOT NULL, -- How many CR6 tables it holds.
    error TEXT -- Why it could not be read.
);
