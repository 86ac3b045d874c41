-- The CR6 tables as banks print them: one row for each band, sub-band and subtotal.
SELECT
    document, -- The document that prints it.
    table_number, -- The table's number in that document.
    band, -- The band, sub-band or subtotal.
    any_value(value) FILTER (column_name = 'on_balance') AS on_balance, -- On-balance-sheet exposure.
    any_value(value) FILTER (column_name = 'ead') AS ead, -- Exposure after conversion factors and mitigation.
    any_value(value) FILTER (column_name = 'pd') AS pd, -- Average PD.
    any_value(value) FILTER (column_name = 'lgd') AS lgd, -- Average LGD.
    any_value(value) FILTER (column_name = 'maturity') AS maturity, -- Average maturity, in years.
    any_value(value) FILTER (column_name = 'rwa') AS rwa, -- Risk-weighted assets.
    coalesce(any_value(rounding) FILTER (column_name = 'ead'), 0) AS ead_rounding, -- Half the EAD's last digit.
    coalesce(any_value(rounding) FILTER (column_name = 'pd'), 0) AS pd_rounding, -- Half the PD's last digit.
    coalesce(any_value(rounding) FILTER (column_name = 'lgd'), 0) AS lgd_rounding, -- Half the LGD's last digit.
    coalesce(any_value(rounding) FILTER (column_name = 'rwa'), 0) AS rwa_rounding -- Half the RWA's last digit.
FROM cr6_cells
GROUP BY document, table_number, band
ORDER BY document, table_number, band
