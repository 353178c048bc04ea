// The list of built-in models: each line here makes one known to studies and commands. run/exports.ts names it for the library.
export { bearingFilm } from "./bearing-film/model.js";
export { bearingLife } from "./bearing-life.js";
export { bushing } from "./bushing.js";
export { carriage } from "./carriage/model.js";
export { gearFilm } from "./gear-film/model.js";
export { guide } from "./guide/model.js";
export { journal } from "./journal.js";
export { lineFilm } from "./line-film/model.js";
export { oil } from "./oil/model.js";
export { pointFilm } from "./point-film.js";
export { pressFit } from "./press-fit.js";
export { rollerScrew } from "./roller-screw/model.js";
export { rollerScrewLoad } from "./roller-screw-load.js";
export { threadFriction } from "./thread-friction.js";
