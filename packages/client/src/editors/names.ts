import { CLIENT_INTERNALS, type ClientInternals } from "../client-set.js";
import type { WriterId } from "../ledger/changeset.js";
import { newId } from "../model/ids.js";
import { misuse } from "../model/misuse.js";

const KEPT = "kept:";

/** A kept editor is the same writer whenever, and in whichever tab, it is opened. */
export const writerIdFor = (keep: string | undefined): WriterId => (keep === undefined ? newId() : KEPT + keep);

export const keptNameOf = (writer: WriterId): string | undefined =>
  writer.startsWith(KEPT) ? writer.slice(KEPT.length) : undefined;

export function internalsOfClient(client: object, caller: string): ClientInternals {
  const internals = (client as { [CLIENT_INTERNALS]?: ClientInternals } | undefined)?.[CLIENT_INTERNALS];
  if (internals) return internals;
  throw misuse(
    `${caller} takes a client that is open. It was given something else, such as an editor, or a provider's client that is still opening.`,
  );
}
