-- Values that edition.toml sets for one lender's asset class, in place of the scenario's.
CREATE TABLE overrides (
    lender TEXT NOT NULL, -- The lender.
    asset_class TEXT NOT NULL, -- The asset class.
    reason TEXT NOT NULL, -- Why.
    sa_risk_weight DOUBLE, -- The pool's standardised risk weight.
    n DOUBLE, -- The effective number of exposures.
    maturity DOUBLE -- Tranche maturity, in years.
);
