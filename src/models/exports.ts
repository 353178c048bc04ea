// The list of built-in models: each line here makes one known to studies, to the commands and to the library.
export { bearingFilm } from "./bearing-film.js";
export { bushing } from "./bushing.js";
export { gearFilm } from "./gear-film.js";
export { guide } from "./guide.js";
export { journal } from "./journal.js";
export { lineFilm } from "./line-film.js";
export { oil } from "./oil.js";
export { pointFilm } from "./point-film.js";
export { rollerScrew } from "./roller-screw.js";
export { rollerScrewLoad } from "./roller-screw-load.js";
export { threadFriction } from "./thread-friction.js";
