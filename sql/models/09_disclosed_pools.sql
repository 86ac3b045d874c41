-- The aggregation: every usable disclosure, from its bands to each view. PD and LGD are weighted by EAD, and the
-- risk weight is the sum of RWA over the sum of EAD. A figure missing in any band with exposure is missing here.
WITH rows_in_view AS (
    SELECT asset_class, lender, reference_date, view, pd_limit, counted_rows.*
    FROM disclosures
    JOIN class_tables USING (asset_class, lender, reference_date, document)
    JOIN counted_rows USING (document, table_number)
    JOIN views USING (parent_band)
    WHERE usable AND selected
    -- A row of nil exposure keeps the view where the bank prints none of its bands.
    UNION ALL BY NAME
    SELECT DISTINCT asset_class, lender, reference_date, document, view, pd_limit, 0 AS ead, 0 AS rwa
    FROM disclosures, views
    WHERE usable
),

-- How far each row's rates lie from the view's, which is how much a rounded EAD can move the average.
compared AS (
    SELECT
        *,
        abs(pd - sum(pd * ead) OVER pool / nullif(sum(ead) OVER pool, 0)) AS pd_distance,
        abs(lgd - sum(lgd * ead) OVER pool / nullif(sum(ead) OVER pool, 0)) AS lgd_distance
    FROM rows_in_view
    WINDOW pool AS (PARTITION BY asset_class, reference_date, document, view, pd_limit)
)

SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    reference_date, -- The date of the figures.
    document, -- The document that gives them.
    view, -- all, performing or top.
    pd_limit, -- For the top part, the PD that it stays below.
    sum(on_balance) AS on_balance, -- On-balance-sheet exposure.
    complete_sum(ead) AS ead, -- Sum of EAD.
    ead_weighted(pd, ead) AS pd, -- EAD-weighted PD.
    ead_weighted(lgd, ead) AS lgd, -- EAD-weighted LGD.
    complete_sum(rwa) / nullif(complete_sum(ead), 0) AS pool_rw_irb, -- Sum of RWA over sum of EAD.
    sum(ead * pd_rounding + ead_rounding * coalesce(pd_distance, 0)) / nullif(sum(ead), 0)
        AS pd_rounding, -- How far the PD moves if each printed figure is off by half its last digit, all one way.
    sum(ead * lgd_rounding + ead_rounding * coalesce(lgd_distance, 0)) / nullif(sum(ead), 0)
        AS lgd_rounding, -- The same for the LGD.
    (sum(rwa_rounding) + sum(ead_rounding) * pool_rw_irb) / nullif(sum(ead), 0)
        AS rw_rounding -- The same for the risk weight.
FROM compared
GROUP BY asset_class, lender, reference_date, document, view, pd_limit
ORDER BY asset_class, lender, reference_date, document, view, pd_limit
