"""Small ground motions in the formats that agencies publish."""

import numpy as np

VALUES = np.round(1500 * np.sin(np.arange(40) * 0.7) + 0.25, 2)
PEER = "PEER NGA\nSomewhere, 1/1/2000\nACCELERATION TIME SERIES IN UNITS OF G\n{}\n" + " .1000E-01-.2000E-01\n" * 15
KNET = (
    "Origin Time       2000/01/01 00:00:00\nSampling Freq(Hz) 100Hz\nDuration Time(s)  1\nDir.              N-S\n"
    "Scale Factor      2000(gal)/4000\nMax. Acc. (gal)   5.000\nMemo.\n" + "  110  90  110  90\n" * 25
)


def lines(pattern, comma=False):
    text = "".join(pattern.format(t=n / 100, a=a, n=n, ms=10 * n) + "\n" for n, a in enumerate(VALUES))
    return text.replace(".", ",") if comma else text
