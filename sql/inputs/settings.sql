-- The edition's choices that decide which tables enter. One row.
CREATE TABLE settings (
    reference_date DATE, -- No later date enters; empty means each lender's latest.
    exact_date BOOLEAN NOT NULL, -- Whether an earlier date is refused as well.
    approach TEXT NOT NULL -- airb takes A-IRB tables where there are any; all pools every approach.
);
