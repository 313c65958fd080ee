title: Make-to-stock and make-to-order on one line
source:
  authors: K.-H. Chang and Y.-S. Lu
  title: Performance Analysis of a Two-Station MTO/MTS Production System
  venue: Advances in Queueing Theory and Network Applications, Springer, 2009, chapter 8
summary: >-
  Station 1 makes items to a base stock of $S$. An ordinary demand takes one or is lost; a specific
  order waits for one and is then finished at station 2. The chapter solves station 1 exactly,
  approximates the response time of specific orders, and chooses the cheapest $S$.
models: [hybrid-production]

exhibits:
  fig-8.1:
    kind: schematic
    title: Two stations, one stock and two kinds of demand
    data: false
  fig-8.2:
    kind: schematic
    title: Moves of station 1
    caption: Drawn for a base stock of 3. Without stock, only specific orders are accepted.
    assumed:
      <<: &example {ordinary_rate: 9, specific_rate: 4, production_rate: 16, finishing_rate: 15}
      base_stock: 3
      backorders_shown: 3
  table-8.1:
    kind: table
    title: Fill rate, by formula and by simulation
    caption: >-
      The formula is exact. Our estimates come with the half-width of a 95% interval. The chapter
      gives no run length, so its estimates are allowed an error of 0.002.
    stated: {ordinary_loads: [0.2, 0.4], specific_loads: [0.5, 0.3], base_stocks: [1, 2, 3]}
    assumed: {production_rate: 1, finishing_rate: 1, events: 4000000, seed: 100, fill_tolerance: 0.002}
  table-8.2:
    kind: table
    title: In-time rate and mean response time of specific orders
    caption: >-
      Our estimates come with the half-width of a 95% interval. The chapter's simulated columns
      belong to a system that backorders ordinary demand; that system's exact values are in the data.
      The columns "as tabulated" repeat the approximation with the two changes that the print needs.
    stated: {ordinary_rate: 0.05, specific_rate: 0.02, production_rate: 0.1, finishing_rate: 0.075,
             lead_time: 70, base_stocks: {from: 1, to: 6, step: 1}, weights_rate: production_rate}
    assumed: {events: 8000000, seed: 200, in_time_tolerance: 0.005, mean_tolerance: 0.25}
    corrected: &as_tabulated {weights_rate: finishing_rate, root_digits: 4}
  table-8.3:
    kind: table
    title: Station 1 with capacity to spare
    caption: >-
      Fill rate, and mean stock, backorders and production orders. In the print, the first three
      cells of rows 40 and 60 are those of 19 and 20.
    stated: {ordinary_rate: 5, specific_rate: 3, production_rate: 10, finishing_rate: 11,
             base_stocks: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 40, 60]}
    corrected:
      base_stocks: [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 40, 60]
      relabelled_rows: [[40, 19], [60, 20]]
  table-8.4:
    kind: table
    title: Station 1 in overload
    caption: Fill rate, and mean stock, backorders and production orders.
    stated: {ordinary_rate: 20, specific_rate: 7, production_rate: 10, finishing_rate: 11,
             base_stocks: &twenty {from: 1, to: 20, step: 1}}
  table-8.5:
    kind: table
    title: Fill rate and in-time rate against the base stock
    caption: >-
      The dip of the approximate in-time rate is not in the true one. The column "as tabulated"
      repeats the approximation with the two changes that the print needs.
    stated: {<<: *example, lead_time: 0.5, base_stocks: *twenty, weights_rate: production_rate}
    corrected: *as_tabulated
  table-8.6:
    kind: table
    title: Cost per unit time against the base stock
    caption: The chapter does not define L in (8.20). The mean stock fits its numbers.
    stated:
      <<: &costs {<<: *example, lead_time: 0.5, lost_sale_cost: 5, late_cost: 15, holding_cost: 1}
      base_stocks: *twenty
  fig-8.3:
    kind: plot
    title: Cost per unit time against the base stock
    caption: The approximation overstates the share of late orders, and so keeps one item too many.
    stated: &targets {<<: *costs, min_fill_probability: 0.9, min_in_time_probability: 0.95}
    assumed: {base_stocks: *twenty}
  text-8.3:
    kind: text
    title: The smallest feasible base stock and the cheapest
    stated: *targets
    assumed: {max_base_stock: 20}
