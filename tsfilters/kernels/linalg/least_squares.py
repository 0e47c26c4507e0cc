"""Many small least-squares problems at once."""

import numpy as np

from tsfilters.support.typing import Array

# Past this variance inflation, the normal equations lose too many digits.
MAX_VIF = 1e4


def least_squares(regressors: Array, target: Array, floor: Array) -> Array:
    """Regress each row of `target` (k, n) on its own `regressors` (k, p, n).

    A regressor whose norm is under the problem's `floor` is rounding error, and
    gets a coefficient of zero. Collinear regressors share theirs.
    """
    gram = regressors @ regressors.swapaxes(1, 2)
    norms = np.sqrt(np.diagonal(gram, axis1=1, axis2=2))
    scale = 1 / np.where(norms > floor[:, None], norms, np.inf)
    gram *= scale[:, :, None] * scale[:, None, :]
    diagonal = np.arange(gram.shape[1])
    gram[:, diagonal, diagonal] = 1.0
    moments = scale[:, :, None] * (regressors @ target[:, :, None])
    values, vectors = np.linalg.eigh(gram)
    collinear = values[:, 0] < 1 / MAX_VIF
    values[collinear] = 1.0
    params = vectors @ (vectors.swapaxes(1, 2) @ moments / values[:, :, None])
    if collinear.any():
        design = (regressors[collinear] * scale[collinear, :, None]).swapaxes(1, 2)
        params[collinear] = np.linalg.pinv(design, 1e-11) @ target[collinear, :, None]
    return params[:, :, 0] * scale
