/** A gap of `count` parts with unequal tolerances and levers, and its worst case and RSS in closed form, in mm. */
export function linearStack(count) {
  const parts = Array.from({ length: count }, (_, index) => ({
    name: `p${index}`,
    nominal: 5 + ((index * 37) % 91),
    upper: (1 + (index % 7)) / 100,
    lower: -(index % 4) / 50,
    lever: (index % 2 ? -1 : 1) * (1 + (index % 3) / 2),
    // None of these changes a drawing's limits.
    more: [{}, { shape: "uniform" }, { cpk: 2, inspected: false }, { meanShift: "2 um" }, { cpk: 1.33 }][
      index % 5
    ],
  }));
  const total = (term) => parts.reduce((sum, part) => sum + term(part), 0);
  const effect = ({ lever, upper, lower }) => Math.abs((lever * (upper - lower)) / 2);
  const nominal = total(({ lever, nominal, upper, lower }) => lever * (nominal + (upper + lower) / 2));
  const [worst, squares] = [total(effect), total((part) => effect(part) ** 2)];
  const entries = parts.map(({ name, nominal, upper, lower, more }) => [
    name,
    {
      distribution: "tolerance",
      nominal: `${nominal} mm`,
      upper: `${upper} mm`,
      lower: `${lower} mm`,
      ...more,
    },
  ]);
  return {
    study: {
      uncertain: Object.fromEntries(entries),
      derived: { gap: parts.map(({ name, lever }) => `(${lever}) * ${name}`).join(" + ") },
      units: { gap: "mm" },
      driver: "stack",
    },
    /** The largest error of the summary's limits, over the RSS half-width, and of its shares. */
    errorOf({ stack: { gap }, sensitivity }) {
      const rss = Math.sqrt(squares);
      const found = [gap.nominal, gap.worst.low, gap.worst.high, gap.rss.low, gap.rss.high];
      const errors = [0, -worst, worst, -rss, rss].map(
        (offset, index) => (found[index] - nominal - offset) / rss,
      );
      const shareOf = ({ name }, measure) =>
        sensitivity.find((row) => row.input === name && row.measure === measure).value;
      for (const part of parts) {
        errors.push(shareOf(part, "worstShare") - effect(part) / worst);
        errors.push(shareOf(part, "rssShare") - effect(part) ** 2 / squares);
      }
      return Math.max(...errors.map(Math.abs));
    },
  };
}
