import { checkWorkbookSize } from "../workbook-size.js";
import { listParts, type Part } from "../zip.js";
import { builtInKind, kindOfFormat, type NumberKind } from "./number-formats.js";
import { isTrue, walkXml } from "./xml.js";

export interface SheetEntry {
  name: string;
  isHidden: boolean;
  /** A chart on a sheet of its own has no cells, and so none. */
  part?: Part;
}

/** What the sheets of a workbook share. */
export interface Workbook {
  /** For messages. */
  file: string;
  sheets: SheetEntry[];
  strings: string[];
  /** By a cell's style. */
  numberKinds: NumberKind[];
  isFrom1904: boolean;
  /** Set by a writer that does not calculate formulas itself. */
  asksForCalculation: boolean;
}

interface Relation {
  id?: string;
  /** The last word of its type, such as "worksheet". */
  type?: string;
  part?: Part;
}

/** The parts that the part at `path` refers to (ECMA-376 part 2, 9.3). The path "" is the package itself. */
async function relationsOf(path: string, parts: Part[]): Promise<Relation[]> {
  const pathOf = (name: string, base = ""): string =>
    new URL(name.replaceAll("\\", "/"), `file:///${base}`).pathname.toLowerCase();
  const byPath = new Map(parts.map((part) => [pathOf(part.filename), part]));
  const list = byPath.get(pathOf(path).replace(/[^/]*$/, "_rels/$&.rels"));
  const relations: Relation[] = [];
  if (!list) return relations;
  await walkXml(list, {
    open(element, attribute) {
      if (element !== "Relationship" || attribute("TargetMode") === "External") return;
      const part = byPath.get(pathOf(attribute("Target") ?? "", path));
      relations.push({ id: attribute("Id"), type: attribute("Type")?.split("/").pop(), part });
    },
  });
  return relations;
}

async function readStrings(part: Part): Promise<string[]> {
  const strings: string[] = [];
  await walkXml(part, {
    close(element, text) {
      if (element === "si") strings.push(text);
    },
  });
  return strings;
}

async function readNumberKinds(part: Part): Promise<NumberKind[]> {
  const custom = new Map<number, NumberKind>();
  const formatIds: number[] = [];
  // Named styles and conditional formats have elements of the same names in other lists.
  let list = "";
  await walkXml(part, {
    open(element, attribute) {
      if (["numFmts", "cellXfs", "cellStyleXfs", "dxfs"].includes(element)) list = element;
      const id = Number(attribute("numFmtId") ?? 0);
      if (list === "numFmts" && element === "numFmt")
        custom.set(id, kindOfFormat(attribute("formatCode") ?? ""));
      if (list === "cellXfs" && element === "xf") formatIds.push(id);
    },
  });
  return formatIds.map((id) => custom.get(id) ?? builtInKind(id));
}

/** Throws a plain error if the bytes are no workbook. */
export async function openWorkbook(bytes: Uint8Array, file: string): Promise<Workbook> {
  const parts = await listParts(bytes);
  await checkWorkbookSize(parts, file);
  const main =
    (await relationsOf("", parts)).find(({ type }) => type === "officeDocument")?.part ??
    parts.find(({ filename }) => filename === "xl/workbook.xml");
  if (!main) throw new Error("The archive holds no workbook");
  const relations = await relationsOf(main.filename, parts);
  const [strings, styles] = ["sharedStrings", "styles"].map(
    (wanted) => relations.find(({ type }) => type === wanted)?.part,
  );
  const workbook: Workbook = {
    file,
    sheets: [],
    strings: strings ? await readStrings(strings) : [],
    numberKinds: styles ? await readNumberKinds(styles) : [],
    isFrom1904: false,
    asksForCalculation: false,
  };
  await walkXml(main, {
    open(element, attribute) {
      if (element === "workbookPr") workbook.isFrom1904 ||= isTrue(attribute("date1904"));
      if (element === "calcPr") workbook.asksForCalculation = isTrue(attribute("fullCalcOnLoad"));
      if (element !== "sheet") return;
      const relation = relations.find(({ id }) => id === attribute("id"));
      if (!relation?.part) throw new Error("A sheet is missing");
      workbook.sheets.push({
        name: attribute("name") ?? "",
        isHidden: (attribute("state") ?? "visible") !== "visible",
        part: relation.type === "worksheet" ? relation.part : undefined,
      });
    },
  });
  if (workbook.sheets.length === 0) throw new Error("The document has no sheets");
  return workbook;
}
