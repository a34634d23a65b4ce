import { fieldType } from "#protocol";
import { type Call, digestOf } from "../call/call.js";
import type { Pulled } from "./gather.js";

/** What a cursor was made for. It serves no other pull, except as `resumption` says. */
export interface Fingerprint {
  /** Stands for the user, the scope, the revisions, the sets and their fields. */
  readonly shape: unknown;
  /** Stands for the fields' types. It is apart because some hosts do not know of it, and leave it out. */
  readonly types?: unknown;
}

/** Kept in a cursor until its pull is done. */
export interface Attempts {
  /** Stands for what stays the same from one release of a service to the next: the user, the scope and the roots. */
  readonly caller: string;
  /** Stands for each fingerprint under which this pull has begun. */
  readonly begun: readonly unknown[];
}

/** For a cursor whose rows came with different fields. No host has it. */
const MIXED: Fingerprint = { shape: "mixed" };
/** More releases than serve at one time. */
const MOST_ATTEMPTS = 8;

function fingerprintOf(call: Call, { sets, projection }: Pulled, clientRevision: unknown): Fingerprint {
  const shapes = sets.map((set) => [
    set.name,
    projection.fieldsOf(set).map((field) => field + set.description.fields[field]?.kind),
    ...(set.entity.softDelete ? [set.entity.softDelete.name] : []),
  ]);
  const types = sets.flatMap((set) =>
    projection
      .fieldsOf(set)
      .flatMap((field) => set.description.fields[field] ?? [])
      .map(fieldType),
  );
  const { revision } = call.runtime.model.description;
  const revisions = revision || clientRevision ? [revision, clientRevision] : [];
  return {
    shape: digestOf(JSON.stringify([call.user, call.scopeVersion, shapes, ...revisions])),
    types: digestOf(types.join()),
  };
}

export interface Resumption {
  readonly goesOn: boolean;
  /** These two are for the next cursor. */
  readonly madeFor: Fingerprint;
  readonly attempts: Attempts;
}

/**
 * During a rolling deploy, hosts with different fields answer one pull in turn. If each began it again, it would never end.
 *
 * | The cursor was made                                             | The pull                                        |
 * | --------------------------------------------------------------- | ----------------------------------------------- |
 * | for these fields                                                | goes on                                         |
 * | for others, in a pull that has already begun again for these    | goes on, and the next one downloads afresh      |
 * | for others, or for another caller                               | begins again                                    |
 */
export function resumption(
  call: Call,
  pulled: Pulled,
  clientRevision: unknown,
  cursor: { readonly madeFor: Fingerprint; readonly attempts: Attempts | undefined } | undefined,
): Resumption {
  const own = fingerprintOf(call, pulled, clientRevision);
  const fits = cursor?.madeFor.shape === own.shape && (cursor?.madeFor.types ?? own.types) === own.types;
  const roots = pulled.roots.map(({ name }) => name);
  const caller = digestOf(JSON.stringify([call.user, call.scopeVersion, clientRevision, roots]));
  const begun = cursor?.attempts?.caller === caller ? cursor.attempts.begun : [];
  const attempt = `${own.shape}${own.types}`;
  if (begun.includes(attempt)) return { goesOn: true, madeFor: fits ? own : MIXED, attempts: { caller, begun } };
  return { goesOn: fits, madeFor: own, attempts: { caller, begun: [...begun.slice(1 - MOST_ATTEMPTS), attempt] } };
}
