-- The rows that add up to a table: each band, or its sub-bands where the band itself gives no EAD, never both.
-- A blank amount is nil only where the table shows it to be. Otherwise it stays missing.
WITH placed AS (
    SELECT
        cr6_rows.*,
        bands.parent IS NOT NULL AS is_sub_band,
        coalesce(bands.parent, band) AS parent_band
    FROM cr6_rows
    JOIN bands USING (band)
),

one_level AS (
    SELECT *
    FROM placed
    WINDOW family AS (PARTITION BY document, table_number, parent_band)
    QUALIFY is_sub_band = (
        count(ead) FILTER (NOT is_sub_band) OVER family = 0 AND count(ead) FILTER (is_sub_band) OVER family > 0
    )
),

reconciled AS (
    SELECT
        one_level.*,
        abs(sum(one_level.ead) OVER whole - subtotal.ead)
            <= sum(one_level.ead_rounding) OVER whole + subtotal.ead_rounding + 1 AS ead_adds_up,
        abs(sum(one_level.rwa) OVER whole - subtotal.rwa)
            <= sum(one_level.rwa_rounding) OVER whole + subtotal.rwa_rounding + 1 AS rwa_adds_up
    FROM one_level
    LEFT JOIN (FROM cr6_rows WHERE band = 'subtotal') AS subtotal USING (document, table_number)
    WINDOW whole AS (PARTITION BY document, table_number)
)

SELECT
    document, -- The document that prints it.
    table_number, -- The table's number in that document.
    band, -- The band or sub-band.
    parent_band, -- The one of the eight bands that it falls in.
    on_balance, -- On-balance-sheet exposure.
    coalesce(ead, CASE WHEN ead_adds_up OR (coalesce(on_balance, 0) = 0 AND coalesce(rwa, 0) = 0) THEN 0 END)
        AS ead, -- EAD; a blank is nil if the subtotal leaves no room for it, or the row has no other amount.
    coalesce(pd, CASE WHEN band = 'default' THEN 1 END) AS pd, -- Average PD; 100% by definition in default.
    lgd, -- Average LGD.
    maturity, -- Average maturity, in years.
    coalesce(rwa, CASE WHEN rwa_adds_up OR coalesce(ead, 0) = 0 THEN 0 END)
        AS rwa, -- RWA; a blank is nil if the subtotal leaves no room for it, or the row has no exposure.
    ead_rounding, -- Half the EAD's last digit.
    pd_rounding, -- Half the PD's last digit.
    lgd_rounding, -- Half the LGD's last digit.
    rwa_rounding -- Half the RWA's last digit.
FROM reconciled
ORDER BY document, table_number, band
