-- The tables that each pool is summed from.
SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    document, -- The document that prints the table.
    table_number -- The table's number in that document.
FROM panel_entries
JOIN class_tables USING (asset_class, lender, reference_date, document)
WHERE enters AND selected
ORDER BY asset_class, lender, table_number
