// Stacks of normal parts, whose cheapest tolerances have Lagrange's closed form. For the tests and the benchmark.
import seedrandom from "seedrandom";

/** The two-sided point of the normal distribution for 99.995 %. */
const REACH = 4.0556269811;

/** Its gap may lie `room` mm to either side of its middle. */
export function normalStack(count, seed = "stack") {
  const random = seedrandom(`${seed} ${count}`);
  const parts = Array.from({ length: count }, (_, index) => ({
    nominal: 10 + Math.round(50 * random()),
    direction: [1, -1, 0.5][index % 3],
    cost: 1 + Math.round(20 * random()),
    cpk: [1, 1.33, 1.67][Math.floor(3 * random())],
  }));
  const middle = parts.reduce((sum, { nominal, direction }) => sum + direction * nominal, 0);
  const room = 0.06 * Math.sqrt(count);
  const weights = parts.map(({ direction, cpk }) => (direction / (6 * cpk)) ** 2);
  const sdOf = (widths) =>
    Math.sqrt(widths.reduce((sum, width, index) => sum + weights[index] * width ** 2, 0));
  const shapes = parts.map(({ cost }, index) => Math.cbrt(cost / weights[index]));
  const widths = shapes.map((shape) => (shape * room) / REACH / sdOf(shapes));
  const rows = parts.map((part, index) => ({
    ...part,
    name: `Part ${index + 1}`,
    nominal: `${part.nominal} mm`,
    tolerance: "0.1 mm",
    inspected: false,
  }));
  return {
    study: {
      stacks: { gap: { rows } },
      constraints: [{ require: `${middle - room} mm <= gap <= ${middle + room} mm`, for: "99.995 %" }],
      driver: ["allocate", "stack", "monte-carlo"],
    },
    /** As shares: the largest error of a width before rounding, the cost above the least, and the use of the room. */
    errorsOf({ allocation }) {
      const found = Object.values(allocation.tolerances);
      const chosen = found.map((each) => each.chosen.upper - each.chosen.lower);
      const costOf = (some) => some.reduce((sum, width, index) => sum + parts[index].cost / width, 0);
      return {
        exact: Math.max(...found.map(({ exactWidth }, index) => Math.abs(exactWidth / widths[index] - 1))),
        rounded: costOf(chosen) / costOf(widths) - 1,
        use: (REACH * sdOf(chosen)) / room,
      };
    },
  };
}
