-- The PD bands and sub-bands of template CR6.
CREATE TABLE bands (
    band TEXT PRIMARY KEY, -- The band's name.
    pd_lower DOUBLE NOT NULL, -- Its lowest PD, included.
    pd_upper DOUBLE NOT NULL, -- Its highest PD, excluded.
    parent TEXT -- The band that contains it, if it is a sub-band.
);
