export type { FieldDescription, ServiceDescription, SetDescription } from "./description.js";
export { type ErrorCode, IfmatchError, type Issue } from "./errors.js";
export type { ListOptions, LoadOptions, OrderBy, Where } from "./filter-types.js";
export type { JsonValue } from "./values.js";
export type { ConflictKind, ConflictReport, Resolution, ResolvedConflict } from "./wire.js";
