"""The interval methods. Each has a module that ends in its record.

ptb         the paper's Algorithm 1
rptb        its Algorithm 2, the weighted pivotal interval, and `rptb_sum` as it is printed
refit       the RGPD refitted on each perturbed sample
gpd         the GPD with a free scale, for any real γ
robust      a mixture of the curve and `gpd`, the default
baselines   the paper's `an`, `para` and `boot`
censored    stands in for a method that cannot take capped claims
record      what a record holds, and what a method gives
"""

from evicore.inference.methods import baselines, gpd, ptb, refit, robust, rptb
from evicore.inference.methods.record import MethodRecord

_OURS = (robust.RECORD, rptb.RECORD, gpd.RECORD, ptb.RECORD, refit.RECORD, rptb.SUM_RECORD)
METHODS: dict[str, MethodRecord] = {record.name: record for record in (*_OURS, *baselines.RECORDS)}
