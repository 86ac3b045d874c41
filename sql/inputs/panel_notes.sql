-- What a reader must know about the panel: gaps, earlier dates, overrides, restatements and breaks.
CREATE TABLE panel_notes (
    kind TEXT NOT NULL, -- left_out, missing, stale, warning, carried_forward, override, restated, jump or break.
    lender TEXT, -- The lender concerned, if one.
    asset_class TEXT, -- The asset class concerned, if one.
    message TEXT NOT NULL, -- The note.
    reference_date DATE -- The date at which a stale lender enters, or the later date of a jump.
);
