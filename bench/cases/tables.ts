import { atMost, type BenchCase, type Command, race, scratchFile, times, tribopt } from "../harness.js";

function evalCommand(rowCount: number): Command {
  const lines = Array.from({ length: rowCount }, (_, row) =>
    [`P${row}`, 500 + (row % 1501), 30 + (row % 307) / 10, (300 + (row % 701)) / 10_000].join(","),
  );
  const content = `part,force [N],diameter [mm],radialClearance [mm]\n${lines.join("\n")}\n`;
  return tribopt("eval", "guide", "--table", scratchFile(`rows-${rowCount}.csv`, content));
}

/** With BENCH_BASELINE, the path of another build's cli.js, that build runs the million rows too. */
function baselineCommands({ argv }: Command): Command[] {
  const cli = process.env.BENCH_BASELINE;
  return cli ? [{ argv: [process.execPath, cli, ...argv.slice(argv.indexOf("eval"))] }] : [];
}

const tables: BenchCase = {
  title: "Tables: eval guide --table, CSV in and out",
  async run() {
    const million = evalCommand(1_000_000);
    const [large, small, ...baselines] = race(
      [million, evalCommand(100_000), ...baselineCommands(million)],
      3,
    );
    return [
      atMost("1,000,000 rows against 100,000, time", large.seconds / small.seconds, 11, times(large, small)),
      atMost("1,000,000 rows, peak memory", large.megabytes, 300, "MB"),
      ...baselines.map((baseline) =>
        atMost(
          "1,000,000 rows against the baseline build, time",
          large.seconds / baseline.seconds,
          1,
          times(large, baseline),
        ),
      ),
    ];
  },
};

export default tables;
