-- The lenders that edition.toml lists, then those known only from a document or a published pool.
CREATE TABLE lenders (
    lender TEXT PRIMARY KEY, -- The lender's name.
    country TEXT, -- ISO code of its home country.
    segment TEXT, -- auto or consumer: what its other retail book holds.
    asset_classes TEXT[] NOT NULL, -- The classes that it should have; none means every class found.
    listed BOOLEAN NOT NULL, -- Whether edition.toml lists it.
    position INTEGER NOT NULL -- Its place in the results.
);
