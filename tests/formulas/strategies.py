import math

from hypothesis import strategies as st


def log_floats(low, high):
    return st.floats(math.log(low), math.log(high)).map(lambda x: min(max(math.exp(x), low), high))


thetas, omegas = log_floats(0.01, 40), log_floats(1e-4, 1e4)
f0s, z0s, dfs = log_floats(1e-6, 0.999), st.floats(-8, 8), log_floats(1, 1e6)
sides = st.sampled_from([1, 2])
