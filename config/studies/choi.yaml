title: MAP/G/1 by the supplementary variable method
source:
  authors: B. D. Choi, G. U. Hwang and D. H. Han
  title: Supplementary variable method applied to the MAP/G/1 queueing system
  venue: Journal of the Australian Mathematical Society, Series B, 40 (1998), 86-96
summary: >-
  For one server with Markovian arrivals and unlimited room, the paper derives the joint transform
  of the number waiting and the remaining service time. It has no figure or number, so both
  exhibits and their parameters are our additions.
models: [map-g-1]

exhibits:
  extra-choi-1:
    kind: plot
    title: Number in the system at load 0.8
    caption: The lines come from Ramaswami's recursion, and the points from inverting Corollary 1.
    assumed:
      pmf_terms: 31
      systems:
        MMPP, deterministic:
          arrivals: &mmpp {kind: mmpp, generator: [[-1, 1], [2, -2]], rates: [0.5, 3]}
          service: &fixed {kind: deterministic, value: 0.6}
        MMPP, exponential: {arrivals: *mmpp, service: {kind: exponential, mean: 0.6}}
        MMPP, gamma of shape 0.5: {arrivals: *mmpp, service: {kind: gamma, shape: 0.5, mean: 0.6}}
        Poisson, deterministic: {arrivals: {kind: poisson, rate: 4/3}, service: *fixed}
  extra-choi-2:
    kind: plot
    title: Transform of the number waiting and the remaining service
    caption: >-
      The transform is summed over the phases. The direct values use a form without the theorem's
      removable singularities, such as z = 1, where the lines stop short.
    assumed:
      arrivals: *mmpp
      service: *fixed
      s_values: [0, 1, 5]
      z_values: {from: 0, to: 1, step: 0.02}
