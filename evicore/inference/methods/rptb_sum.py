"""`rptb_sum`: Algorithm 2 with the weighted sum of the pivots, as the paper prints it.

Adding two independent pivots halves their variance at equal weights, so it under-covers.
"""

from dataclasses import replace
from functools import partial

from evicore.inference.engines.perturbation import invert_sum
from evicore.inference.methods import rptb

RECORD = replace(
    rptb.RECORD,
    name="rptb_sum",
    label="refined perturbation, summed",
    solve=partial(rptb.solve, invert=invert_sum),
    engines=("monte_carlo",),
    undercovers=True,
)
