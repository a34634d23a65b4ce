import type { AccessLevel, IfmatchError } from "#protocol";
import { byName } from "../model/by-name.js";
import { misuse } from "../model/misuse.js";
import { internalsOf } from "../sync/set-internals.js";
import { levelOf, restrictedFields } from "./levels.js";

/** By restricted field, what the user may do with it. */
export type Levels = Readonly<Record<string, AccessLevel>>;

/** Asks the server. If that cannot be reached, it gives what the server said last, if it ever has. */
export async function levelsOf(set: object): Promise<Levels> {
  const internals = set && internalsOf(set);
  if (!internals) throw misuse("accessOf takes a set of a client or of an editor, such as shop.tracks.");
  if (!internals.link) return levelsOf(await internals.opened());

  const { link, model } = internals;
  const { cache } = link.state;
  const fields = restrictedFields(model);
  if (fields.length === 0) return {};
  await link.call("identify", {}).catch((error: IfmatchError) => {
    if (!error.retryable || !cache.access) throw error;
  });
  return byName(fields, (field) => levelOf(cache.access, model, field));
}
