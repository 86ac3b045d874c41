-- Each time that a document gives a lender's asset class at a date. A later report repeats earlier dates, so one
-- disclosure is preferred: a usable one, then the report nearest to the date, so that old results do not move.
WITH report_dates AS (
    SELECT document, max(reference_date) AS report_date
    FROM printed_tables
    WHERE excluded IS NULL
    GROUP BY document
),

summed AS (
    SELECT
        asset_class,
        lender,
        reference_date,
        document,
        string_agg(DISTINCT approach, '+' ORDER BY approach) FILTER (selected) AS approach,
        min(currency) FILTER (selected) AS currency,
        sum(ead) FILTER (selected) / nullif(sum(ead), 0) AS selected_share,
        list(table_number ORDER BY table_number) FILTER (selected AND status = 'failed') AS failed_tables,
        -- Part of a class would pass for the whole, so one failed table sets all of it aside.
        failed_tables IS NULL AND count(DISTINCT class_tables.currency) FILTER (selected) <= 1 AS usable
    FROM class_tables
    GROUP BY asset_class, lender, reference_date, document
)

SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    reference_date, -- The date of the figures.
    document, -- The document that gives them.
    report_date, -- The latest date in that document.
    approach, -- The approaches of the selected tables.
    currency, -- Their currency.
    selected_share, -- Their share of the class's IRB exposure.
    failed_tables, -- Those of them whose reading is in doubt.
    usable, -- Whether none has failed and all are in one currency.
    row_number() OVER (PARTITION BY asset_class, lender, reference_date ORDER BY usable DESC, report_date, document) = 1
        AS preferred -- Whether this is the disclosure used for the date.
FROM summed
JOIN report_dates USING (document)
ORDER BY asset_class, lender, reference_date, document
