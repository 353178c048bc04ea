// The licences of what a bundle holds, which a bundle would otherwise strip.
import { readdirSync, readFileSync } from "node:fs";

const RULE = "-".repeat(100);
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** @type {(folder: string) => string} */
function licenceText(folder) {
  const files = readdirSync(folder).sort();
  const read = (file) => readFileSync(`${folder}/${file}`, "utf8").replaceAll("\r\n", "\n").trim();
  const licences = files.filter((file) => LICENCE_FILE.test(file));
  if (licences.length > 0) return licences.map(read).join("\n\n");
  // Some packages state their licence only at the end of their README.
  const readme = files.find((file) => /^readme/i.test(file));
  return (
    (readme &&
      read(readme)
        .match(/^[#\s]*licen[cs]e\b[\s\S]*/im)?.[0]
        .trim()) ??
    ""
  );
}

/** @type {(input: string) => string | undefined} the notice at the head of one of tribopt's own files */
function ownNotice(input) {
  const comment = readFileSync(input, "utf8").match(/^\/\*!\n([\s\S]*?)\n \*\//)?.[1];
  return comment?.replace(/^ \* ?/gm, "");
}

/**
 * @param {import("esbuild").Metafile[]} metafiles
 * @returns {string} each licence text once, under the packages that it covers
 */
export function noticesOf(metafiles) {
  const inputs = metafiles
    .flatMap(({ outputs }) => Object.values(outputs))
    .flatMap((output) => Object.entries(output.inputs))
    .flatMap(([input, { bytesInOutput }]) => (bytesInOutput > 0 ? [input] : []));
  const folders = inputs.flatMap((input) => input.match(/^(?!\().*node_modules\/(?:@[^/]+\/)?[^/]+/) ?? []);
  const packagesByText = new Map();
  for (const folder of [...new Set(folders)].sort()) {
    const { name, version, license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
    const text = licenceText(folder) || `Its package.json gives the licence as ${license}.`;
    packagesByText.set(text, [...(packagesByText.get(text) ?? []), `${name} ${version} (${license})`]);
  }
  const ofPackages = [...packagesByText].map(([text, packages]) => `${packages.join("\n")}\n\n${text}`);
  const own = [...new Set(inputs)]
    .filter((input) => input.startsWith("src/"))
    .flatMap((input) => ownNotice(input) ?? []);
  return `${[...own, ...ofPackages].join(`\n\n${RULE}\n\n`)}\n`;
}
