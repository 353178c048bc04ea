import { describe, expect, test } from "vitest";
import { loadStudy } from "../../src/core.js";
import { readNumber } from "../../src/node/programs/read-text.js";
import { decodeText } from "../../src/study/decode-text.js";
import { readTable } from "../../src/study/tables/read-table.js";

function decode(bytes, encoding?) {
  const warnings = [];
  const text = decodeText(bytes, { file: "t.csv", encoding, warn: (warning) => warnings.push(warning) });
  return { text, warnings };
}

const hex = (digits) => Buffer.from(digits, "hex");

// The bytes are those of Python's codecs.
const CODE_PAGES = [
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
  ["cp932", "荷重", "89d78f64"],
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

test.each(CODE_PAGES)(
  "%s with %s is never guessed, and is right with its encoding",
  (encoding, text, bytes) => {
    expect(decode(hex(bytes)).text).toContain("\ufffd");
    expect(decode(hex(bytes), encoding)).toEqual({ text, warnings: [] });
  },
);

test("line ends are mended throughout a long file", () => {
  const bytes = Buffer.from(`${"5 \xb5m\r\n".repeat(40_000)}\xb3o\xbfysko\r`, "latin1");
  expect(decode(bytes, "cp1250")).toEqual({ text: `${"5 µm\n".repeat(40_000)}łożysko\n`, warnings: [] });
  expect(decode(Buffer.from(`a${"\r\n".repeat(40_000)}`)).text).toBe(`a${"\n".repeat(40_000)}`);
});

test("an unknown encoding is refused with the usual names", () => {
  expect(() => decode(hex("41"), "polish")).toThrow(/"polish" is unknown.*windows-1250.*shift_jis/s);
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
  expect(decode(Buffer.from("mm", "utf16le"), "utf-16")).toEqual({ text: "mm", warnings: [] });
});

const BOTH_MENDS = /Save it as UTF-8 \(in Excel, "CSV UTF-8"\), or set encoding/;
const latin1 = (text) => Buffer.from(text, "latin1");
const read = (text, names, keys = {}) => readTable(latin1(text), "t.csv", keys, names);

describe("in a table, a character that could not be decoded", () => {
  test.each([
    ["a header that may be a name", "x,P\xf8evod\n1,2\n", ["x", "Převod"], {}, /1:2: .*may be "Převod"/],
    ["a header under columns", "P\xf8evod\n2\n", ["x"], { columns: { x: "Převod" } }, /1:1: .*may be/],
    ["a header in Shift-JIS", "x,\x89\xd7\x8f\x64\n1,2\n", ["x", "荷重"], {}, /1:2: .*may be "荷重"/],
    ["a no-break space", "x,bush\xa0length\n1,2\n", ["x", "bushLength"], {}, /1:2: .*may be "bushLength"/],
    ["a header's unit", "x [\xb5m]\n1\n", ["x"], {}, /1:1: the header/],
    ["a row of units", "x,y\n[\xb0C],\n1,2\n", ["x"], {}, /2:1: the header/],
    ["a cell that is read", "x,y\n1,2\n3,\x964\n", ["x", "y"], {}, /3:2: the cell/],
    ["the first row's minus sign", "x [degC]\n\x9640\n20\n", ["x"], {}, /2:1: the cell/],
    ["a word in where", "x,lot\n5,A\n2,\xc4\n", ["x"], { where: 'lot != "Ä"' }, /3:2: the cell/],
    ["a wrong encoding", "x [\xb5m]\n1\n", ["x"], { encoding: "UTF8" }, /1:1: .*not UTF8/],
    ["UTF-16 without a mark", "x\0\n\x001\0", ["x"], {}, /UTF-16 text without a byte-order mark/],
  ])("is a mistake in %s", async (_, text, names, keys, cause) => {
    const { message } = await read(text, names, keys).catch((error) => error);
    expect(message).toMatch(cause);
    expect(message).toMatch(BOTH_MENDS);
  });

  test("is a mistake in a case's name", async () => {
    const study = "cases: c.csv\nderived: { y: 2 * x }\ndriver: grid";
    const files = { "c.csv": latin1("Fall,x\nkalt,1\nhei\xdf,2\n") };
    await expect(loadStudy(study, { files })).rejects.toThrow(/c.csv:3:1: the cell.*CSV UTF-8/s);
  });

  test("is gone with the encoding", async () => {
    const table = await read("P\xf8evod\n2\n", ["Převod"], { encoding: "windows-1250" });
    expect(table).toMatchObject({ columns: [{ name: "Převod" }], warnings: [] });
  });

  test("is one warning in a title, an unused column or a row that where leaves out", async () => {
    const text = "Pr\xfcfstand\nx,lot,Pr\xfcfer\n5,A,J\xf6rg\n\x962,B,J\xf6rg\n";
    const { warnings } = await read(text, ["x"], { where: 'lot == "A"' });
    const ofEncoding = warnings.filter((warning) => BOTH_MENDS.test(warning));
    expect(ofEncoding).toEqual([expect.stringContaining("not UTF-8 text, the first in line 1")]);
  });

  test.each([
    ["Ø", "part,x\nA,1\nB,3\n\xd8,2\n"],
    ["Σ", "part,x\nA,1\nB,3\n\xd3,4\n"],
    ["Średnia", "part,x\nA,1\nB,3\n\x8crednia,2\n"],
    ["Ogółem", "part,x\nA,1\nB,3\nOg\xf3\xb3em,4\n"],
    ["the case Ü", "part,x\n1,600\n2,700\n\xdc,1500\n"],
    ["the case Süd", "part,x\nA,1\n\nB,3\nC,4\n\nS\xfcd,9\n"],
    ["90 µm", "x\n60 um\n70 um\n90 \xb5m\n"],
    ["80 °C", "x [degC]\n60\n70\n80 \xb0C\n"],
    ["– 4", "x\n60\n70\n\x96 4\n"],
  ])("never decides whether a last row is data: %s", async (_, text) => {
    const { message } = await read(text, ["x"]).catch((error) => error);
    expect(message).toMatch(/t.csv:[4-7]:1: the cell/);
    expect(message).toMatch(BOTH_MENDS);
  });

  test.each(["Pr\xfcfung beendet", "Mittelwert,2,J\xf6rg"])(
    "is one warning in the last row %s",
    async (last) => {
      expect((await read(`part,x,by\nA,1,K\nB,3,K\n${last}\n`, ["x"])).lines).toEqual([2, 3]);
    },
  );
});

test.each(["x [µm]\n1\n", "x\n1 µm\n"])(
  "a table that its encoding garbles says so where it is refused",
  async (text) => {
    const study = "derived: { y: x + 1 mm }\ndriver: { type: table, file: t.csv, encoding: cp1252 }";
    const files = { "t.csv": Buffer.from(text) };
    await expect(loadStudy(study, { files })).rejects.toThrow(/seems to be UTF-8.*leave out the encoding/);
  },
);

describe("in a study, a character that could not be decoded", () => {
  const load = (bytes) => loadStudy(decodeText(bytes));

  test.each([
    "derived: { y: 5 \xb5m }",
    "derived: { gr\xf6sse: 5 }",
    "cases: Pr\xfcfung.csv",
    "\xa0\xa0a: 1",
  ])("is a mistake in %s", async (line) => {
    await expect(load(latin1(`driver: grid\n${line}`))).rejects.toThrow(/study:2:.*not UTF-8.*Save/s);
  });

  test("is one warning in comments", async () => {
    const { warnings } = await load(latin1("driver: grid\nderived: { y: 5 um } # \xb5m\n# \xb0C"));
    expect(warnings).toEqual([expect.stringMatching(/line 2 .*not UTF-8/)]);
  });

  test("UTF-16 without a mark is named", async () => {
    await expect(load(Buffer.from("driver: grid", "utf16le"))).rejects.toThrow(/UTF-16 without a byte-order/);
  });
});

test.each([
  [latin1("Gr\xf6\xdfe = 5"), "Größe", /does not hold.*not UTF-8/],
  [latin1("s = \x965"), "s", /not UTF-8 text before 5/],
  [latin1("s = \x81\x7c5"), "s", /not UTF-8 text before 5/],
  [Buffer.from("12.5", "utf16le"), "", /UTF-16 without a byte-order mark/],
])("a program's damaged text gives no wrong number", (bytes, after, fault) => {
  expect(readNumber(decodeText(bytes), { name: "s", after, skip: 0, last: false })).toMatch(fault);
});

test.each(["-", "−", "–"])("a program's %s is a minus sign", (sign) => {
  expect(readNumber(`s ${sign}7.5`, { name: "s", after: "s", skip: 0, last: false })).toBe(-7.5);
});

test("in a code page, a line that starts like a byte-order mark is text", () => {
  const bytes = latin1(`a${"\r\n\xff\xfe".repeat(40_000)}`);
  expect(decode(bytes, "cp1251").text).toBe(`a${"\nяю".repeat(40_000)}`);
});

test("a last value with a garbled or mistyped unit is data, and a count below an empty line is a note", async () => {
  expect((await read("x\n60 um\n70 um\n90 umm\n", ["x"])).lines).toEqual([2, 3, 4]);
  expect((await read("x\n60 um\n70 um\n\n2 readings\n", ["x"])).lines).toEqual([2, 3]);
});
