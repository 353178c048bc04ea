import { atMost, type BenchCase, type Command, race, scratchFile, times, tribopt } from "../harness.js";

function evalCommand(rowCount: number): Command {
  const lines = Array.from({ length: rowCount }, (_, row) =>
    [`P${row}`, 500 + (row % 1501), 30 + (row % 307) / 10, (300 + (row % 701)) / 10_000].join(","),
  );
  const content = `part,force [N],diameter [mm],radialClearance [mm]\n${lines.join("\n")}\n`;
  return tribopt("eval", "guide", "--table", scratchFile(`rows-${rowCount}.csv`, content));
}

const tables: BenchCase = {
  title: "Tables: eval guide --table, CSV in and out",
  async run() {
    const [large, small] = race([evalCommand(1_000_000), evalCommand(100_000)], 3);
    return [
      atMost("1,000,000 rows against 100,000, time", large.seconds / small.seconds, 11, times(large, small)),
      { what: "1,000,000 rows, peak memory", measured: `${large.megabytes.toFixed(0)} MB` },
    ];
  },
};

export default tables;
