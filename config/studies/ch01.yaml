title: Two-sided walk and the generalised shortest queue
source:
  authors: M. Miyazawa
  title: >-
    Two Sided DQBD Process and Solutions to the Tail Decay Rate Problem and Their Applications to
    the Generalized Join Shortest Queue
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 1
summary: >-
  A random walk on the half plane changes its steps across the vertical axis and along the floor.
  The decay rates $r_-$, $r_+$ and $r_2$ of its stationary tails solve an optimisation over convex
  curves. With the difference and the minimum of two queue lengths as coordinates, this covers two
  servers that have their own arrivals and share a stream that joins the shorter line.
models: [two-sided-walk, shortest-queue]

exhibits:
  fig-1.1:
    kind: schematic
    title: Steps of the two-sided walk
    caption: Each of the six regions has its own probabilities of a step by i in level and j in height.
    data: false
  fig-1.2:
    kind: plot
    title: Decay exponents in cases (c1) and (c2)
    caption: &walks >-
      The chapter gives no kernels for this figure, so these are ours. Each side's curves carry its
      sign, and the level exponent is signed too. The edges of the box are minus the logarithms of the decay rates.
    assumed:
      # Weights of a step left, right, down and up, out of 20. The rest stays put.
      walks:
        - {interior_negative: [1, 9, 2, 3], interior_positive: [4, 1, 5, 1], seam: [2, 6, 2, 4],
           floor_negative: [5, 7, 0, 7], floor_positive: [3, 4, 0, 5], origin: &origin [5, 5, 0, 5]}
        - {interior_negative: [3, 6, 5, 1], interior_positive: [1, 2, 8, 1], seam: [9, 1, 2, 7],
           floor_negative: [4, 5, 0, 5], floor_positive: [9, 1, 0, 1], origin: *origin}
    # Where a curve turns, a root is known to the square root of the rounding error.
    baseline: &curves {atol: 1.0e-6}
  fig-1.3:
    kind: plot
    title: Decay exponents in cases (c4) and (c6)
    caption: *walks
    assumed:
      walks:
        - {interior_negative: [3, 4, 7, 3], interior_positive: [8, 1, 1, 8], seam: [6, 1, 9, 1],
           floor_negative: [4, 5, 0, 7], floor_positive: [1, 2, 0, 1], origin: *origin}
        - {interior_negative: [6, 7, 4, 1], interior_positive: [4, 2, 5, 1], seam: [4, 3, 3, 8],
           floor_negative: [2, 9, 0, 1], floor_positive: [5, 1, 0, 1], origin: *origin}
    baseline: *curves
  fig-1.4:
    kind: plot
    title: Decay exponents in cases (c7) and (c9)
    caption: *walks
    assumed:
      walks:
        - {interior_negative: [2, 3, 9, 1], interior_positive: [6, 1, 3, 7], seam: [7, 1, 8, 1],
           floor_negative: [1, 9, 0, 3], floor_positive: [4, 8, 0, 3], origin: *origin}
        - {interior_negative: [1, 5, 5, 2], interior_positive: [5, 1, 5, 2], seam: [1, 1, 7, 1],
           floor_negative: [8, 8, 0, 3], floor_positive: [1, 4, 0, 6], origin: *origin}
    baseline: *curves
  fig-1.5:
    kind: schematic
    title: Steps of the difference and the minimum of two queues
    caption: Drawn from the model's kernels. A service at an empty queue changes nothing and is not shown.
    stated: {tie_probability: 0.5}
  fig-1.6:
    kind: plot
    title: Decay exponents of two strongly pooled queues
    caption: >-
      The print puts example 2 here and example 3 in Figure 1.7; their cases show that they must
      change places. The edges of each box are minus the logarithms of the decay rates.
    stated:
      # lambda1, lambda2, delta, mu1, mu2
      examples: &examples
        - [1/16, 3/16, 1/8, 1/4, 3/8]
        - [6/29, 4/29, 1/29, 10/29, 8/29]
        - [9/170, 51/170, 1/17, 1/17, 9/17]
        - [7/30, 2/15, 1/30, 10/30, 8/30]
      examples_drawn: [1, 2]
    corrected: {examples_drawn: [1, 3]}
    baseline: *curves
  fig-1.7:
    kind: plot
    title: Decay exponents of two queues that are not strongly pooled
    caption: >-
      The print puts example 3 here and example 2 in Figure 1.6; their cases show that they must
      change places. The edges of each box are minus the logarithms of the decay rates.
    stated: {examples: *examples, examples_drawn: [3, 4]}
    corrected: {examples_drawn: [2, 4]}
    baseline: *curves
  text-1.5:
    kind: text
    title: Loads and cases of the four examples
    stated: {examples: *examples, labels_belong_to: [1, 2, 3, 4]}
    corrected: {labels_belong_to: [1, 3, 2, 4]}
    baseline: {atol: 1.0e-12}
  extra-1.1:
    kind: plot
    title: Theorem 1.5 and Corollary 1.2 against the true decay rates
    caption: >-
      Random stable queues with five uniform rates, and one whose marginal rate exceeds the joint
      one. A point off the zero line is a wrong rate. A tick marks a queue
      for which Lemma 1.8, as printed, asks for a point that does not exist.
    assumed: {queues: 300, seed: 1, also: [[80, 1, 20, 100, 3]]}
