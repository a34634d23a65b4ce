import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

const pending: (() => unknown)[] = [];

/** Runs `undo` when the test ends, in the reverse order of registration. Scripts call `cleanUp` themselves. */
export function onCleanup(undo: () => unknown) {
  pending.push(undo);
}

export async function cleanUp() {
  const failures: unknown[] = [];
  for (const undo of pending.splice(0).reverse()) await (async () => undo())().catch((error) => failures.push(error));
  if (failures.length > 0) throw failures[0];
}

/** A new folder inside the repository, where `ifmatch` and its peers can be imported. */
export function scratchFolder() {
  mkdirSync(join(ROOT, ".tmp"), { recursive: true });
  const folder = mkdtempSync(join(ROOT, ".tmp", "test-"));
  onCleanup(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}
