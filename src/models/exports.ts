// The list of built-in models: each line here makes one known to studies, to the commands and to the library.
export { guide } from "./guide.js";
export { rollerScrew } from "./roller-screw.js";
