/**
 * A form on the web: a page for the person who fills it in, and routes for programs.
 *
 * @module
 */
export { createFormHandler, type FormHandlerOptions, type Submission } from "./handler.ts";
