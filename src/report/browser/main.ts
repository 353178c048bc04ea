// The script of report.html. The page is whole without it; it adds sorting, choosing, pinning and what-if.
import { fromTaggedJson } from "../../results/stored/tagged-json.js";
import { PAGE_DATA_ID, type PageData } from "../page-data.js";
import { enableChoosing } from "./choose-design.js";
import { signalSidewaysScroll } from "./controls.js";
import { enablePinning, pinOnClick } from "./pinning.js";
import { enableSorting } from "./sort-table.js";
import { WhatIf } from "./what-if.js";

const data = fromTaggedJson(document.getElementById(PAGE_DATA_ID)?.textContent ?? "") as PageData;
const panel = document.getElementById("what-if-panel");
const whatIf = panel && data.whatIf ? new WhatIf(panel, data.problem, data.whatIf) : undefined;

document.body.classList.add("live");
for (const table of document.querySelectorAll<HTMLTableElement>("table.designs")) enableSorting(table);
enableChoosing(data, whatIf);
enablePinning();
const { answer } = data;
if (answer) pinOnClick(document.querySelector("[name=pin-answer]"), () => answer);
for (const box of document.querySelectorAll<HTMLElement>(".scrolls")) signalSidewaysScroll(box);
