-- The tables that bear on a study class, and which of them the approach setting selects.
-- An excluded table, one without exposure, and an "of which" of its own class are not among them.
WITH exposures AS (
    SELECT document, table_number, sum(ead) AS ead, count(ead) < count(*) AS ead_is_incomplete
    FROM counted_rows
    GROUP BY document, table_number
),

candidates AS (
    SELECT printed.*, lender, asset_class, exposures.ead
    FROM printed_tables AS printed
    JOIN documents USING (document)
    JOIN asset_classes USING (exposure_class)
    LEFT JOIN exposures USING (document, table_number)
    WHERE printed.excluded IS NULL
        AND printed.reference_date IS NOT NULL
        AND (exposures.ead > 0 OR ead_is_incomplete OR printed.status = 'failed')
        AND NOT EXISTS (
            SELECT 1
            FROM printed_tables AS whole
            WHERE (whole.document, whole.table_number) = (printed.document, printed.part_of)
                AND whole.exposure_class = printed.exposure_class
                AND whole.excluded IS NULL
        )
)

SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    candidates.reference_date, -- The date of the figures.
    document, -- The document that prints the table.
    table_number, -- The table's number in that document.
    candidates.approach, -- The table's approach.
    currency, -- The table's currency.
    status, -- The table's status.
    ead, -- The sum of its bands' EAD.
    settings.approach = 'all'
        OR candidates.approach IS NOT DISTINCT FROM 'airb'
        OR count(*) FILTER (candidates.approach = 'airb') OVER portfolio = 0
        AS selected -- Whether it is A-IRB, the class has no A-IRB table, or all approaches are pooled.
FROM candidates, settings
WINDOW portfolio AS (PARTITION BY document, asset_class, candidates.reference_date)
ORDER BY asset_class, lender, candidates.reference_date, document, table_number
