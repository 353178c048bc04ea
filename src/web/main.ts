// The app's one script. The page starts its workers from the same text, so the file holds the code once.
if (typeof document === "undefined") {
  import("./workers/serve.js").then(({ serve }) => serve());
} else {
  const script = document.currentScript?.textContent ?? "";
  import("./views/start-page.js").then(({ startPage }) => startPage(script));
}
