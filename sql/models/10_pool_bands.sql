-- Each pool by its eight bands, for the standardised risk weights that depend on PD.
SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    parent_band AS band, -- The PD band.
    pd_lower, -- Its lowest PD, included.
    pd_upper, -- Its highest PD, excluded.
    complete_sum(ead) AS ead, -- Sum of EAD.
    ead_weighted(pd, ead) AS pd, -- EAD-weighted PD.
    ead_weighted(lgd, ead) AS lgd, -- EAD-weighted LGD.
    complete_sum(rwa) AS rwa, -- Sum of RWA.
    ead_weighted(maturity, ead) AS maturity -- EAD-weighted maturity, in years.
FROM pool_tables
JOIN counted_rows USING (document, table_number)
JOIN bands ON bands.band = parent_band
GROUP BY asset_class, lender, parent_band, pd_lower, pd_upper
ORDER BY asset_class, lender, pd_lower
