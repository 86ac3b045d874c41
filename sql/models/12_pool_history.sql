-- Each portfolio at every date that the documents give, up to the lender's own. The top part is PD below 2.5%.
SELECT
    asset_class, -- The study class.
    lender, -- The lender.
    country, -- Its home country.
    view, -- all, performing or top.
    disclosures.reference_date, -- The date of the figures.
    disclosures.document, -- The document that gives them.
    approach, -- The approaches of the tables used.
    currency, -- ISO code of the amounts.
    ead, -- Exposure at default.
    pd, -- EAD-weighted PD.
    lgd, -- EAD-weighted LGD.
    pool_rw_irb -- Sum of RWA over sum of EAD.
FROM disclosures
JOIN disclosed_pools USING (asset_class, lender, reference_date, document)
JOIN lenders USING (lender)
JOIN lender_dates USING (lender)
SEMI JOIN panel_entries USING (asset_class, lender)
WHERE preferred
    AND disclosures.reference_date <= lender_dates.reference_date
    AND (pd_limit IS NULL OR pd_limit = (SELECT pd_upper FROM bands WHERE band = '0.75-2.50'))
ORDER BY asset_class, lender, view, disclosures.reference_date
