name: ishigami
description: Which inputs drive Ishigami's function, a test without a model whose indices are known?
# Exactly: first-order 0.3139, 0.4424 and 0; total 0.5576, 0.4424 and 0.2437. x3 acts only together with x1.
parameters:
  a: 7
  b: 0.1
uncertain:
  x1: { distribution: uniform, min: -pi, max: pi }
  x2: { distribution: uniform, min: -pi, max: pi }
  x3: { distribution: uniform, min: -pi, max: pi }
derived:
  y: sin(x1) + a * sin(x2)^2 + b * x3^4 * sin(x1)
driver: { type: sobol, samples: 1024, secondOrder: true }
