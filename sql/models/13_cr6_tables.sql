-- Every CR6 table found, and whether the study uses it.
SELECT
    document, -- The document that prints it.
    documents.lender, -- The lender.
    table_number, -- Its number in that document, from 1.
    reference_date, -- The date of its figures.
    approach, -- airb, firb, or empty where the document does not say.
    exposure_class, -- The class as understood.
    class_label, -- The class as printed.
    currency, -- ISO code of its amounts.
    multiplier, -- The printed unit: 1000000 for millions.
    page, -- The page or sheet where it starts.
    status, -- ok, warning (the bank's own slip; used) or failed (not used).
    part_of, -- The number of a table that already includes this one.
    excluded, -- The reason, if corrections.csv excludes it.
    ead, -- The sum of its bands' EAD.
    pool_tables.asset_class IS NOT NULL AS used -- Whether it feeds a pool.
FROM printed_tables
JOIN documents USING (document)
LEFT JOIN (SELECT document, table_number, sum(ead) AS ead FROM counted_rows GROUP BY ALL) USING (document, table_number)
LEFT JOIN pool_tables USING (document, table_number)
ORDER BY document, table_number
