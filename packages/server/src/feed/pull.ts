import { badRequest, type PullReply } from "#protocol";
import type { Call } from "../call/call.js";
import { readArray, readObject } from "../call/input.js";
import { readLazyField } from "../call/named-fields.js";
import type { NamedFields } from "../call/projection.js";
import { rootOf, type SetModel, setNamed, withDescendants } from "../define/model.js";
import { afterDownload, beforeDownload } from "../load/download.js";
import { audienceKeyOf } from "./audience-key.js";
import { Filters } from "./filters.js";
import { resumption } from "./fingerprint.js";
import { type Gathered, gather, type Pulled } from "./gather.js";
import { MAX_PULLED, openProgress, sealProgress } from "./progress.js";
import type { SharedPulls } from "./shared-pulls.js";

/** A set that this user may not read is left out, so that the others still sync. */
export async function readableSets(call: Call, roots: readonly SetModel[]): Promise<SetModel[]> {
  const sets: SetModel[] = [];
  for (const set of roots.flatMap(withDescendants)) if (await call.mayRead(set)) sets.push(set);
  return sets;
}

export async function isShutOut(call: Call): Promise<boolean> {
  for (const set of call.runtime.model.sets.values()) if (await call.mayRead(set)) return false;
  return true;
}

/** Without `shared`, the pull takes nothing from any other request. */
export function pull(
  call: Call,
  request: Record<string, unknown>,
  shared: SharedPulls | undefined,
): Promise<PullReply> {
  return call.observe(
    "pull",
    () => answerPull(call, request, shared),
    ({ reset, rows }) => ({ outcome: reset ? "reset" : undefined, rows: rows.rows.length }),
  );
}

async function answerPull(
  call: Call,
  request: Record<string, unknown>,
  shared: SharedPulls | undefined,
): Promise<PullReply> {
  const { model, limits } = call.runtime;
  if (!model.sync) throw badRequest(`The service ${model.name} keeps no change feed. Add .sync() to it.`);
  const asked = new Set(readArray('"sets"', request.sets).map((name) => rootOf(setNamed(model, name))));
  const sets = await readableSets(
    call,
    [...model.sets.values()].filter((each) => asked.has(each)),
  );
  await beforeDownload(call, sets);
  const scopes = await call.scopesOf(sets);
  const filters = new Filters(call, request.filters);
  for (const name of readArray('"outside"', request.outside ?? [])) filters.outside.add(name);
  const projection = call.projection.with(readWith(call, request.with));
  const pulled: Pulled = {
    sets,
    roots: sets.filter((set) => !set.parent),
    scopes,
    filters,
    projection,
    size: Math.min(MAX_PULLED, limits.maxPageSize),
  };

  const cursor = openProgress(request.cursor, limits);
  const { goesOn, madeFor, attempts } = resumption(call, pulled, request.revision, cursor);
  const from = goesOn ? cursor?.progress : undefined;

  const read = (): Promise<Gathered> => gather(call, pulled, from);
  const audience = shared && (await audienceKeyOf(call, pulled));
  const gathered = await (audience ? shared.read({ audience, pulled, from }, read) : read());
  const { rows, gone, absent, progress, signature: _, ...state } = gathered;

  await afterDownload(
    call,
    [...rows].map(([set, ofSet]) => ({ set, rows: ofSet, projection })),
    audience && "shared",
  );
  const packer = projection.packer();
  for (const { set, key } of [...absent, ...gone]) packer.add(set.name, key, true);
  for (const [set, ofSet] of rows) for (const row of ofSet) packer.add(set.name, row);
  return {
    ...state,
    rows: packer.packed,
    ...(absent.length > 0 && { absent: absent.length }),
    cursor: sealProgress(madeFor, progress, state.done ? undefined : attempts),
  };
}

function readWith({ runtime, sight }: Call, given: unknown): NamedFields {
  const named = new Map<SetModel, string[]>();
  for (const [name, fields] of Object.entries(readObject('"with"', given ?? {}))) {
    const set = setNamed(runtime.model, name);
    // One `syncSets` serves all of an application's users, so a field that is hidden from this one must not stop the rest.
    const shown = readArray('"with"', fields).filter((field) => !sight.hides(set, field as string));
    named.set(
      set,
      shown.map((field) => readLazyField(sight, set, field)),
    );
  }
  return named;
}
