"""Writes the binary samples in this folder. Each holds the same M and q."""

import numpy as np
import scipy.sparse

both = np.array([[2.5, -1, -0.001], [0.25, 4, 3]])
M, q = both[:, :2], both[:, 2]

np.save("by-rows.npy", both)
np.save("by-columns-big-endian.npy", np.asfortranarray(both.astype(">f8")))
np.savez("stored.npz", M, q)
np.savez_compressed("compressed.npz", q=q, M=M.astype("f4"), lower=np.zeros(2, "i2"))
scipy.sparse.save_npz("sparse.npz", scipy.sparse.csc_matrix(both))
