title: Markovian polling systems
source:
  authors: T. Hirayama
  title: "Markovian Polling Systems: Functional Computation for Mean Waiting Times and its Computational Complexity"
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 7
summary: >-
  One server visits $J$ stations, gated or exhaustive, in an order that a Markov chain sets. The
  chapter finds the mean waits from $J(J+1)$ linear equations and compares the cost with that of
  the buffer occupancy method. It does not publish its test system, so the exhibits use a stand-in.
models: [polling]

# `run_out: true` runs every buffer occupancy sweep and every direct solve: about four minutes.
exhibits:
  fig-7.1:
    kind: plot
    title: Cost of the mean waits on a stand-in system of 40 stations
    caption: &costs >-
      The stand-in has exponential times, with means and weights drawn from [0.5, 1.5]; half its
      stations are gated. The seconds are those of this run, and the claims rest on the operation
      counts. A hollow marker is extrapolated, from a shorter run or from another load.
    stated:
      <<: &forty
        stations: 40
        loads: [0.3114, 0.5213, 0.7574, 0.9057, 0.9568, 0.9899]
        tolerances: [1.0e-2, 1.0e-4, 1.0e-6, 1.0e-8]
      drawn_tolerances: [1.0e-4, 1.0e-8]
    assumed:
      <<: &forty_run {seed: 7, run_out: false, extrapolate_after: 1000}
      direct_solve_loads: [0.3114, 0.7574, 0.9899]
    # A count may move by one where a step lies within rounding of the tolerance.
    baseline: {rtol: 2.0e-4, timings: [seconds]}
  fig-7.2:
    kind: plot
    title: Cost of the mean waits on a stand-in system of 80 stations
    caption: *costs
    stated:
      <<: &eighty
        stations: 80
        loads: [0.3154, 0.5014, 0.7405, 0.8986, 0.9531, 0.9919]
        tolerances: [1.0e-2, 1.0e-4, 1.0e-6, 1.0e-8]
      drawn_tolerances: [1.0e-4, 1.0e-8]
    assumed:
      <<: &eighty_run {seed: 7, run_out: false, extrapolate_after: 100}
      direct_solve_loads: [0.7405]
    baseline: {rtol: 2.0e-4, timings: [seconds]}
  table-7.1:
    kind: table
    title: Sweeps of the functional (N) and buffer occupancy (N') methods on a stand-in system of 40 stations
    caption: &counts >-
      Both iterations start from zero and stop once a sweep moves the load-weighted wait by less
      than the tolerance. The last column gives the tolerance from which on the buffer occupancy
      counts are extrapolated.
    stated: *forty
    assumed: *forty_run
    baseline: {rtol: 2.0e-4}
  table-7.2:
    kind: table
    title: Sweeps of the functional (N) and buffer occupancy (N') methods on a stand-in system of 80 stations
    caption: *counts
    stated: *eighty
    assumed: *eighty_run
    baseline: {rtol: 2.0e-4}
