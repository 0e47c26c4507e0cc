"""The Beveridge-Nelson cycle: the level less its long-run forecast, net of drift.

`kernel` has the three decompositions, `autoregression` the algebra of an AR(p), and
`shrinkage` the fit of Kamber, Morley and Wong with their rules for delta.
"""
