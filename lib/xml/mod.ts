/**
 * The XML layer that sheetforms runs on: an element tree with ElementTree's paths, incremental
 * parsing, and an incremental writer.
 *
 * @module
 */
export { Element, type Prefixes } from "./element.ts";
export { indent } from "./indent.ts";
export { iterparse, type IterparseOptions, PullParser, type XmlEvent } from "./pull_parser.ts";
export { serialize, type SerializeOptions } from "./serialize.ts";
export type { XmlLimits } from "./tokenizer.ts";
export { parse } from "./tree_builder.ts";
export { XmlWriter } from "./writer.ts";
export { XmlError } from "./xml_error.ts";
