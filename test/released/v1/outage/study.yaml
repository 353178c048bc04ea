name: outage
model: { command: [sh, solve.sh], inputs: { x: "" }, outputs: { y: "" } }
variables:
  x: { min: 1, max: 8, step: 1 }
driver: grid
