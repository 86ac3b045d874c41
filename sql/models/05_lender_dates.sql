-- The date at which each lender enters. Failed tables count, so that last year's figures never stand in unseen.
SELECT
    lender, -- The lender.
    max(printed.reference_date) FILTER (
        settings.reference_date IS NULL
        OR printed.reference_date = settings.reference_date
        OR (printed.reference_date < settings.reference_date AND NOT settings.exact_date)
    ) AS reference_date, -- Its latest date that the edition admits; empty if there is none.
    list(DISTINCT printed.reference_date ORDER BY printed.reference_date) AS dates -- Every date in its documents.
FROM printed_tables AS printed
JOIN documents USING (document)
CROSS JOIN settings
WHERE printed.excluded IS NULL AND printed.reference_date IS NOT NULL
GROUP BY lender
ORDER BY lender
