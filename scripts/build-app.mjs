// Builds dist/tribopt.html: the app, with its style, the shipped studies and the licences, in one file.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { noticesOf } from "./notices.mjs";

const ICON = `<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 32 32'><circle cx='16' cy='16' r='13' fill='none' stroke='%230b5f9c' stroke-width='5'/><circle cx='16' cy='19' r='6.5' fill='%23e69f00'/></svg>`;

/** @type {(text: string) => string} */
const digestOf = (text) => createHash("sha256").update(text).digest("base64");

/** @param {import("esbuild").Plugin[]} plugins */
export function bundleApp(plugins) {
  return build({
    entryPoints: { script: "src/web/main.ts", style: "src/web/style/app.css" },
    outdir: "dist",
    write: false,
    bundle: true,
    minify: true,
    format: "iife",
    platform: "browser",
    target: "es2022",
    plugins,
    // The page shows the notices as text.
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
}

/** An example's tables and modules share its name. */
function shippedStudies() {
  const files = readdirSync("studies").sort();
  return files
    .filter((file) => file.endsWith(".yaml"))
    .map((fileName) => {
      const others = files.filter(
        (file) => file !== fileName && file.startsWith(fileName.replace(/yaml$/, "")),
      );
      const attachments = others.map((file) => [file, readFileSync(`studies/${file}`, "base64")]);
      const text = readFileSync(`studies/${fileName}`, "utf8");
      return { fileName, text, attachments: Object.fromEntries(attachments) };
    });
}

/**
 * @param {import("esbuild").BuildResult} bundle from `bundleApp`
 * @param {import("esbuild").Metafile} ofReport that of dist/page.js, which the app puts in each report
 */
export function writeApp({ outputFiles, metafile }, ofReport) {
  const [code, style] = [".js", ".css"].map((end) => outputFiles.find(({ path }) => path.endsWith(end)).text);
  // In a script element, "<!--" would keep the parser from seeing the element's end.
  const script = code.replaceAll("<!--", "\\x3c!--");
  const reportScript = readFileSync("dist/page.js", "utf8");
  const shipped = {
    studies: shippedStudies(),
    assets: { script: reportScript, scriptDigest: digestOf(reportScript), notices: noticesOf([ofReport]) },
    notices: `tribopt\n\n${readFileSync("LICENSE", "utf8")}\n${noticesOf([metafile, ofReport])}`,
  };
  // Nothing may be fetched. A report's frame inherits this policy, and the engine compiles its loops, which counts as eval.
  // A stored report may be of any release, so the page marks its script with a nonce, and the report's own policy checks it.
  const scripts = `'sha256-${digestOf(script)}' 'nonce-report' 'unsafe-eval'`;
  const policy = `default-src 'none'; img-src data:; style-src 'unsafe-inline'; worker-src blob:; form-action 'none'; script-src ${scripts}`;
  const page = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:image/svg+xml,${ICON}">
<title>tribopt</title>
<style>${style}</style>
</head>
<body>
<noscript>tribopt needs scripts, which are turned off. In a mail program's preview, save the file and open it in a browser.</noscript>
<div id="app"></div>
<script type="application/json" id="opened-study">null</script>
<script type="application/json" id="shipped">${JSON.stringify(shipped).replaceAll("<", "\\u003c")}</script>
<script>${script}</script>
</body>
</html>
`;
  writeFileSync("dist/tribopt.html", page);
}
