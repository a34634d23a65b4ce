export { ConflictResolver, type ConflictResolverProps } from "./conflict-resolver.js";
export type { EditForm } from "./form-model.js";
export { createClientProvider } from "./provider.js";
export type { ConflictResolverText } from "./resolver-text.js";
export { useConflicts, usePending, useSyncStatus } from "./use-client-state.js";
export { type ConflictField, type ConflictResolverState, useConflictResolver } from "./use-conflict-resolver.js";
export { useEditForm } from "./use-edit-form.js";
export { type LoadState, useLoad } from "./use-load.js";
export { useEntry, useList, useRow } from "./use-rows.js";
