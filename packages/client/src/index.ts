export {
  type ConflictKind,
  type ErrorCode,
  IfmatchError,
  type Issue,
  type JsonValue,
  type ListOptions,
  type LoadOptions,
  type Resolution,
  type ServiceDescription,
  type Where,
} from "#protocol";
export { accessOf } from "./access-of.js";
export { createClient } from "./create-client.js";
export { type ChildChoice, type Conflict, type ConflictChild, ConflictError } from "./edit/conflict.js";
export type { Entry } from "./edit/entry.js";
export { discardKeptEditor, keptEditors, wouldLoseEdits } from "./editors/kept.js";
export { openEditor } from "./editors/open-editor.js";
export type { Editor, EditorOptions, KeptEditor } from "./editors/types.js";
export type { SyncStatus } from "./link/status.js";
export { discardChangeset } from "./repair/discard-changeset.js";
export { retryChangeset } from "./repair/retry-changeset.js";
export type { Settled, SubmitOptions, SubmitResult } from "./send/submit.js";
export { memoryStorage } from "./storage/memory.js";
export type { ClientStorage } from "./storage/storage.js";
export type { SyncOptions } from "./sync/background.js";
export type { Page } from "./sync/load.js";
export type { Client, ClientOptions, ClientSet, IssueOf, PendingChangeset } from "./types.js";
export type { Validator } from "./validator-types.js";
export { type WatchedAggregate, watchAggregate } from "./watch-aggregate.js";
export { type WatchedLoad, watchLoad } from "./watch-load.js";
