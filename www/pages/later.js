// What is loaded when any of it is first wanted, so that the first plot need not wait for it.
export { mountGallery } from "../editor/gallery-dialog.js";
export { mountLessons } from "./lessons.js";
export { mountStudy } from "./study.js";
export { mountTables } from "./tables.js";
