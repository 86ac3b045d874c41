-- The bands in each view. The top part is listed for each PD limit that a scenario may choose.
WITH parent_bands AS (
    FROM bands WHERE parent IS NULL
),

members AS (
    SELECT 'all' AS view, NULL AS pd_limit, band FROM parent_bands
    UNION ALL
    SELECT 'performing', NULL, band FROM parent_bands WHERE band <> 'default'
    UNION ALL
    SELECT 'top', limits.pd_upper, parent_bands.band
    FROM parent_bands
    JOIN parent_bands AS limits ON parent_bands.pd_upper <= limits.pd_upper AND limits.pd_upper < 1
)

SELECT
    view, -- all, performing or top.
    pd_limit, -- For the top part, the PD that it stays below.
    band AS parent_band -- A band in the view.
FROM members
ORDER BY view, pd_limit, band
