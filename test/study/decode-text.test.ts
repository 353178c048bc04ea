import { expect, test } from "vitest";
import { decodeText } from "../../src/study/decode-text.js";

function decode(bytes, encoding?) {
  const warnings = [];
  const text = decodeText(bytes, { file: "t.csv", encoding, warn: (warning) => warnings.push(warning) });
  return { text, warnings };
}

const hex = (digits) => Buffer.from(digits, "hex");

// The bytes are those of Python's codecs.
const CLEAR = [
  [
    "cp1252",
    "Größe, Café; 5 µm; 20 °C; N/mm²; mm³; Ø 40",
    "4772f6df652c20436166e93b203520b56d3b20323020b0433b204e2f6d6db23b206d6db33b20d8203430",
  ],
  ["cp1252", "µm;°C", "b56d3bb043"],
  ["cp1251", "втулка;Сила, Н;мкм", "e2f2f3ebeae03bd1e8ebe02c20cd3beceaec"],
  ["cp1251", "Н;мм", "cd3becec"],
  ["cp1250", "Próby zużycia łożysk;część", "5072f36279207a75bf7963696120b36fbf79736b3b637aea9ce6"],
  ["cp1250", "siła", "7369b361"],
];
const DOUBTFUL = [
  ["gbk", "零件,μm,导轨", "c1e3bcfe2ca6cc6d2cb5bcb9ec"],
  ["gbk", "载荷,摩擦系数,磨损量", "d4d8bac92cc4a6b2c1cfb5cafd2cc4a5cbf0c1bf"],
  ["shift_jis", "荷重,摩擦係数,すべり速度,μm", "89d78f642c96808e438c5790942c82b782d782e891ac93782c83ca6d"],
  ["euc-kr", "하중,마찰계수", "c7cfc1df2cb8b6c2fbb0e8bcf6"],
  ["big5", "負載,摩擦係數", "ad74b8fc2cbcafc0bfab59bcc6"],
  ["cp1250", "třecí síla;opotřebení", "74f86563ed2073ed6c613b6f706f74f86562656eed"],
  ["cp1250", "terhelő erő", "74657268656cf5206572f5"],
  ["cp1252", "pièce", "7069e86365"],
  ["cp1253", "δύναμη;φθορά", "e4fdede1ece73bf6e8eff1dc"],
  ["cp1254", "aşınma;yük", "61fefd6e6d613b79fc6b"],
  ["koi8-r", "втулка;нагрузка", "d7d4d5cccbc13bcec1c7d2d5dacbc1"],
  ["cp866", "втулка", "a2e2e3abaaa0"],
  ["gbk", "μm", "a6cc6d"],
  ["shift_jis", "μm", "83ca6d"],
];

test.each(CLEAR)("%s is known by %s", (_, text, bytes) => {
  expect(decode(hex(bytes))).toEqual({ text, warnings: [] });
});

test.each(DOUBTFUL)(
  "%s with %s is read right, or encoding is offered and mends it",
  (encoding, text, bytes) => {
    const guess = decode(hex(bytes));
    if (guess.text !== text) expect(guess.warnings.join()).toContain("Set encoding");
    expect(decode(hex(bytes), encoding)).toEqual({ text, warnings: [] });
  },
);

test("Chinese and Japanese headers are read right without an encoding", () => {
  const asian = DOUBTFUL.filter(([encoding, text]) => /gbk|jis/.test(encoding) && text.length > 2);
  for (const [, text, bytes] of asian) expect(decode(hex(bytes)).text).toBe(text);
});

test("a word at the end of a long file decides, and line ends may fall between pieces", () => {
  const bytes = Buffer.from(`${"5 \xb5m\r\n".repeat(40_000)}\xb3o\xbfysko\r`, "latin1");
  expect(decode(bytes)).toEqual({ text: `${"5 µm\n".repeat(40_000)}łożysko\n`, warnings: [] });
  expect(decode(Buffer.from(`a${"\r\n".repeat(40_000)}`)).text).toBe(`a${"\n".repeat(40_000)}`);
});

test("an unknown or wrong encoding is refused with the usual names", () => {
  expect(() => decode(hex("41"), "polish")).toThrow(/"polish" is unknown.*windows-1250.*shift_jis/s);
  expect(() => decode(hex("410ab56d"), "UTF8")).toThrow(/t.csv:2.*not utf-8/);
  for (const name of ["1250", "CP-1250", "Windows 1250"]) expect(decode(hex("b3"), name).text).toBe("ł");
});

test("an encoding that the file contradicts is warned of", () => {
  expect(decode(Buffer.from("\ufeffµm"), "gbk")).toEqual({
    text: "µm",
    warnings: [expect.stringContaining("mark")],
  });
  expect(decode(Buffer.from("µm"), "cp1250").warnings).toEqual([
    expect.stringContaining("seems to be UTF-8"),
  ]);
});

test("UTF-8 with a stray byte stays UTF-8, and the line is named", () => {
  const { text, warnings } = decode(Buffer.concat([Buffer.from("µm;°C;część\n"), hex("c5")]));
  expect(text).toBe("µm;°C;część\n\ufffd");
  expect(warnings).toEqual([expect.stringContaining("line 2")]);
});
