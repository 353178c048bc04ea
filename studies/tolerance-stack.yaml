name: tolerance-stack
description: Which tolerances keep a gearbox shaft's end play in bounds at least cost, and how many assemblies then fail?
# The sheet has a row for each dimension, from one cover round to the other. Its sizes, costs and limits are illustrative: put in your own.
stacks:
  endPlay: { file: tolerance-stack.csv, generalTolerance: m }
parameters:
  leastPlay: 0.2 mm
  mostPlay: 0.65 mm
constraints:
  - { name: End play, require: leastPlay <= endPlay <= mostPlay, for: 99.99 % }
# To judge the tolerances as they are drawn, leave out allocate.
driver:
  - allocate # the cheapest tolerances for the rows that are not fixed
  - stack # their worst case and RSS
  - { type: monte-carlo, samples: 1000000 } # their ppm and Cpk
