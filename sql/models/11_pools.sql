-- The pools that the study runs on: each portfolio that enters, in each view, and those published at pool level.
WITH entering AS (
    SELECT
        disclosed_pools.*,
        approach,
        selected_share,
        currency,
        carried_forward,
        'bands' AS origin,
        ead / nullif(any_value(ead) FILTER (view = 'all') OVER (PARTITION BY asset_class, lender), 0) AS ead_share
    FROM panel_entries
    JOIN disclosures USING (asset_class, lender, reference_date, document)
    JOIN disclosed_pools USING (asset_class, lender, reference_date, document)
    UNION ALL BY NAME
    SELECT
        published_pools.* RENAME (risk_weight AS pool_rw_irb, sa_risk_weight AS given_rw_sa),
        CASE WHEN view = 'top' THEN bands.pd_upper END AS pd_limit,
        false AS carried_forward,
        'published' AS origin
    FROM published_pools, bands
    WHERE bands.band = '0.75-2.50'
)

SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    view, -- all, performing or top.
    pd_limit, -- For the top part, the PD that it stays below.
    country, -- The lender's home country.
    CASE WHEN asset_class = 'retail_other' THEN segment END AS segment, -- auto or consumer, for other retail.
    reference_date, -- The date of the figures.
    approach, -- The approaches of the tables used.
    currency, -- ISO code of the amounts.
    origin, -- bands if summed from CR6 tables, published if it entered at pool level.
    carried_forward, -- Whether edition.toml takes it from an earlier date.
    on_balance, -- On-balance-sheet exposure.
    ead, -- Exposure at default.
    ead_share, -- The view's share of the portfolio's exposure.
    pd, -- EAD-weighted PD.
    lgd, -- EAD-weighted LGD.
    pool_rw_irb, -- Sum of RWA over sum of EAD.
    pd_rounding, -- The most that rounding can have moved the PD.
    lgd_rounding, -- The same for the LGD.
    rw_rounding, -- The same for the risk weight.
    given_rw_sa, -- The standardised risk weight published with the pool.
    overrides.sa_risk_weight AS override_rw_sa, -- The standardised risk weight that edition.toml sets.
    overrides.n AS override_n, -- The effective number of exposures that it sets.
    overrides.maturity AS override_maturity, -- The tranche maturity that it sets.
    source, -- The citation of a published pool.
    selected_share -- The share of the class's IRB exposure that the tables used cover.
FROM entering
JOIN lenders USING (lender)
JOIN asset_classes USING (asset_class)
LEFT JOIN overrides USING (lender, asset_class)
ORDER BY asset_classes.position, lenders.position, view, pd_limit
