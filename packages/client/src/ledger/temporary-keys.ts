import { isTemporary, temporaryKeysIn } from "../model/temporary-keys.js";
import type { Change } from "./change.js";

/** The temporary keys that a change's own insert brings into being, by field. */
export function ownTemporaryKeys(change: Change): [field: string, key: unknown][] {
  if (change.op !== "insert") return [];
  return Object.entries(change.draft).filter(([field, value]) => !(field in change.values) && isTemporary(value));
}

/** The temporary keys that a change refers to. */
export function usedTemporaryKeys({ values, actions }: Change): unknown[] {
  const used = Object.values(values).filter(isTemporary);
  return actions.length > 0 ? [...used, ...temporaryKeysIn(actions)] : used;
}
