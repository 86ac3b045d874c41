-- Portfolios that enter at pool level, from a publication and not from CR6 tables.
CREATE TABLE published_pools (
    asset_class TEXT NOT NULL, -- The asset class.
    lender TEXT NOT NULL, -- The lender.
    view TEXT NOT NULL, -- all, performing or top (PD below 2.5%).
    reference_date DATE, -- The date of the figures.
    currency TEXT, -- ISO code of its amounts.
    on_balance DOUBLE, -- On-balance-sheet exposure.
    ead DOUBLE, -- Exposure at default.
    ead_share DOUBLE, -- The view's share of the portfolio's exposure.
    pd DOUBLE, -- EAD-weighted PD.
    lgd DOUBLE, -- EAD-weighted LGD.
    risk_weight DOUBLE, -- IRB risk weight.
    sa_risk_weight DOUBLE, -- Standardised risk weight, where it is not the class's flat one.
    pd_rounding DOUBLE, -- The most that rounding can have moved the PD.
    lgd_rounding DOUBLE, -- The same for the LGD.
    rw_rounding DOUBLE, -- The same for the risk weight.
    source TEXT -- The publication, and the place in it.
);
