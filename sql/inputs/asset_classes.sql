-- The asset classes of the study.
CREATE TABLE asset_classes (
    asset_class TEXT PRIMARY KEY, -- The study's name for the class.
    exposure_class TEXT NOT NULL, -- The CR6 exposure class that it is drawn from.
    position INTEGER NOT NULL -- Its place in the results.
);
