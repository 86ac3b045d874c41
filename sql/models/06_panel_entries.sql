-- Every asset class that a lender may bring to the panel, the date that it is wanted at, and the disclosure found.
WITH wanted AS (
    SELECT
        asset_class,
        lender,
        coalesce(carry_forward.from_date, lender_dates.reference_date) AS reference_date,
        carry_forward.from_date IS NOT NULL AS carried_forward,
        len(lenders.asset_classes) > 0 AS expected
    FROM lenders
    CROSS JOIN asset_classes
    LEFT JOIN lender_dates USING (lender)
    LEFT JOIN carry_forward USING (lender, asset_class)
    WHERE len(lenders.asset_classes) = 0 OR list_contains(lenders.asset_classes, asset_class)
)

SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    reference_date, -- The lender's date, or the one that the class is carried forward from.
    carried_forward, -- Whether edition.toml takes it from an earlier date.
    expected, -- Whether edition.toml says that the lender has this class.
    document, -- The document that gives it; empty if none does.
    coalesce(usable, false) AS enters -- Whether it becomes a pool.
FROM wanted
LEFT JOIN (FROM disclosures WHERE preferred) USING (asset_class, lender, reference_date)
ANTI JOIN published_pools USING (asset_class, lender)
ORDER BY asset_class, lender
