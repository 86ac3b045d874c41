"""A small CR6 table whose arithmetic was worked out on paper, as `extract` would write it."""

HEADER = "table,reference_date,approach,exposure_class,class_label,band,currency,ead,pd,obligors,lgd,rwa,density"
BANDS = (
    "0.00-0.15,EUR,4012000000,0.0008,1200,0.41,802000000,0.2",
    "0.75-2.50,EUR,2507000000,0.014,900,0.38,2006000000,0.8",
    "default,EUR,101000000,1,30,0.45,51000000,0.505",
    "subtotal,EUR,6620000000,0.021,2130,0.399,2859000000,0.432",
)


def typed_table(number=1, exposure_class="corporate", label="Großkunden"):
    return "".join(f"{number},2025-12-31,airb,{exposure_class},{label},{band}\n" for band in BANDS)


TYPED = f"{HEADER}\n{typed_table()}"
