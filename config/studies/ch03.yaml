title: Pure decrement service with adaptive vacations
source:
  authors: Z. Ma, W. Yue and N. Tian
  title: A Pure Decrement Service Geom/G/1 Queue with Multiple Adaptive Vacations
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 3
summary: >-
  In a slotted queue the server works until one customer fewer is present than when it began, and
  then takes a vacation. From an empty system it takes up to $H$ vacations in a row before it idles.
  The figures compare multiple vacations (MV), a single vacation (SV) and a Poisson number (PV).
models: [decrement-vacation]

exhibits:
  fig-3.1:
    kind: schematic
    title: Service periods, vacations and idle periods
    data: false
  fig-3.2:
    kind: plot
    title: Mean number in the system
    caption: The printed (3.11) is right for multiple vacations only.
    stated: &policies
      <<: &times
        service: {kind: geometric, mean: 10}
        vacation: {kind: geometric, mean: 10}
      policies:
        MV: inf
        SV: {kind: deterministic, value: 1}
        PV: &poisson {kind: poisson, mean: 0.1}
    assumed: &grid
      loads: {from: 0.1, to: 0.8, step: 0.01}
  fig-3.3:
    kind: plot
    title: Mean waiting time
    caption: The printed mean is right for multiple vacations only.
    stated: *policies
    assumed: *grid
  fig-3.4:
    kind: plot
    title: Mean time between the starts of service periods
    caption: The true mean is $1/(p(1-\rho))$ under every policy, so its three curves coincide.
    stated: *policies
    assumed: *grid
  fig-3.5:
    kind: plot
    title: Shares of time with a Poisson number of vacations
    caption: The true busy share equals the load. The printed (3.23) exceeds it.
    stated: {<<: *times, max_vacations: *poisson}
    assumed: *grid
