name: program
model: { command: [sh, solve.sh], inputs: { x: "", a: "" }, outputs: { y: "" } }
variables:
  x: { values: [1, 2, 3] }
uncertain:
  a: { distribution: uniform, min: 0, max: 1 }
derived:
  typical: mean(y)
outputs: [typical]
innerSamples: 4
driver: grid
