-- Every figure of every CR6 table, with where it is printed.
CREATE TABLE cr6_cells (
    document TEXT NOT NULL, -- The document that prints it.
    table_number INTEGER NOT NULL, -- The table's number in that document.
    band TEXT NOT NULL, -- The row: a band, a sub-band or subtotal.
    column_name TEXT NOT NULL, -- The column, named as in results/cr6.csv.
    value DOUBLE, -- In whole currency units, or as a fraction; empty if missing.
    text TEXT, -- The figure as printed.
    rounding DOUBLE, -- Half its last printed digit, in the unit of value.
    page INTEGER, -- The PDF's page, from 1.
    x0 DOUBLE, -- Left edge, in points from the left of the page as displayed.
    top DOUBLE, -- Top edge, in points from the top.
    x1 DOUBLE, -- Right edge.
    bottom DOUBLE, -- Bottom edge.
    sheet TEXT, -- The workbook's sheet, or the file inside a package.
    cell TEXT, -- The cell or line there.
    correction TEXT -- The reason, if corrections.csv set the value.
);
