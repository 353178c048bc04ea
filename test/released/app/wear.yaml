name: wear
description: Which run wore least?
parameters:
  factor: 2
derived:
  worn: factor * depth
objectives:
  - minimize: worn
driver: { type: table, file: data/wear.csv }
