-- Asset classes that edition.toml takes from an earlier date.
CREATE TABLE carry_forward (
    lender TEXT NOT NULL, -- The lender.
    asset_class TEXT NOT NULL, -- The asset class.
    from_date DATE NOT NULL, -- The date that it is taken from.
    reason TEXT NOT NULL -- Why.
);
