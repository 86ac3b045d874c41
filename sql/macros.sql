-- Aggregates for which missing is never zero. SQL's own sum() skips what is missing.

CREATE MACRO complete_sum(amount) AS
    CASE WHEN count(amount) = count(*) THEN sum(amount) END;

-- A band without exposure needs no rate.
CREATE MACRO ead_weighted(rate, ead) AS
    complete_sum(CASE WHEN ead = 0 THEN 0 ELSE rate * ead END) / nullif(sum(ead), 0);
