import {
  carryInstancesWith,
  decodeValue,
  type Encoded,
  encodeValue,
  type InstanceCodec,
  type Merges,
  pick,
  quoted,
  type Reply,
  type ServiceDescription,
} from "#protocol";
import { clientSets } from "./client-set.js";
import type { Conflict } from "./edit/conflict.js";
import { conflictsIn } from "./edit/open-conflicts.js";
import { identifyingRow } from "./ledger/expected-row.js";
import { openLink } from "./link/open.js";
import { byName } from "./model/by-name.js";
import { misuse } from "./model/misuse.js";
import { keptIfSame } from "./model/same-items.js";
import { withDescendants } from "./model/sets.js";
import { checkOnConflict } from "./send/on-conflict.js";
import { reject } from "./send/reject.js";
import { enqueue, submit, toSettled } from "./send/submit.js";
import type { Settlement } from "./state/notice.js";
import type { State } from "./state/state.js";
import type { Writer } from "./state/writer.js";
import { BackgroundSync } from "./sync/background.js";
import { syncOnce } from "./sync/sync-once.js";
import { chooseRoots, readSyncSets } from "./sync/sync-sets.js";
import type { Client, ClientCore, ClientOptions, PendingChangeset, ServiceTypes } from "./types.js";

const OPTIONS = ["url", "headers", "fetch", "links", "path", "timeout", "storage", "syncSets"];

/** What only some services need. A generated file imports the parts that its service does, and a bundler drops the rest. */
export interface OptionalParts {
  /** Carries Maps, Sets and instances of classes, for a service whose values may hold them. */
  readonly instances?: InstanceCodec;
  /** The function for each kind of `merge` attribute that the service uses. */
  readonly merges?: Merges;
}

/** What a generated client calls. Applications use the `create…Client` function in their generated file. */
export async function openClient<S extends ServiceTypes>(
  service: ServiceDescription,
  options: ClientOptions<keyof S["sets"], S["sets"]>,
  parts: OptionalParts = {},
): Promise<Client<S>> {
  if (parts.instances) carryInstancesWith(parts.instances);
  const unknown = Object.keys(options ?? {}).find((name) => !OPTIONS.includes(name));
  if (unknown) throw misuse(`A client has no option ${quoted(unknown)}. It takes: ${OPTIONS.join(", ")}.`);
  const synced = readSyncSets(service, options?.syncSets);

  const { link, close } = await openLink(service, options ?? {}, parts.merges);
  const { state, status } = link;
  const { ledger, client } = state;
  const roots = service.sync ? chooseRoots(state.sets, synced) : [];
  let background: BackgroundSync | undefined;
  let closing: Promise<void> | undefined;

  const observe = <T>(observers: Set<T>, observer: T): (() => void) => {
    observers.add(observer);
    return () => void observers.delete(observer);
  };
  const conflicts = derived<Conflict>(state, () =>
    conflictsIn(
      state,
      ledger.parked.map(({ slot }) => slot),
    ),
  );
  const pending = derived(state, () => listPending(client));

  const core: ClientCore = {
    get hasChanges() {
      return ledger.queue.length > 0 || !!client.open;
    },
    get conflicts() {
      return conflicts();
    },
    get pending() {
      return pending();
    },
    get status() {
      return status.current;
    },
    submit: (given) => submit(link, client, given),
    enqueue: async () => ({ id: (await enqueue(link, client)).id }),
    flush: () => link.flush(),
    async sync() {
      await syncOnce(link, roots, true);
      if (!status.current.isLive) background?.dispatch({ kind: "wake" });
    },
    startSync(given = {}) {
      state.mustBeOpen();
      checkOnConflict(given.onConflict);
      background?.dispatch({ kind: "stop" });
      background = new BackgroundSync(link, roots, given);
      background.dispatch({ kind: "start" });
    },
    stopSync: () => background?.dispatch({ kind: "stop" }),
    onSettled: (listener) =>
      observe(state.settlementObservers, (settlement: Settlement) => listener(toSettled(state, settlement))),
    rejectChanges: () => reject(link),
    async clearCache() {
      state.run(() => state.clearCache());
      await link.flush();
      background?.dispatch({ kind: "wake" });
    },
    subscribe: (listener) => observe(state.observers, () => listener()),
    close() {
      closing ??= (async () => {
        core.stopSync();
        // If the edits cannot be written, the client stays open, since it has the only copy.
        await link.flush().catch((error: unknown) => {
          closing = undefined;
          throw error;
        });
        // The state stays open until the aborted requests have ended, so that each can note whether it was sent.
        link.transport.close();
        await link.idle();
        core.stopSync();
        state.isClosed = true;
        await link.flush().finally(close);
      })();
      return closing;
    },
  };
  const invoke = byName(service.invoke, (name) => async (input: unknown) => {
    const reply = await link.call<Reply & { output: Encoded }>("invoke", {
      name,
      input: encodeValue(state.bases.keys.within(input)),
    });
    return decodeValue(reply.output);
  });
  return Object.assign(core, clientSets(link, client, roots.flatMap(withDescendants), core.subscribe), {
    invoke,
  }) as unknown as Client<S>;
}

/** A list that is worked out from the ledger when it is asked for, and stays the same array while its items do. */
function derived<T>({ ledger }: State, compute: () => T[]): () => readonly T[] {
  let revision = -1;
  let items: readonly T[] = Object.freeze([]);
  return () => {
    if (revision !== ledger.revision) items = keptIfSame(items, compute());
    revision = ledger.revision;
    return items;
  };
}

function listPending(writer: Writer): PendingChangeset[] {
  const { ledger, sets } = writer.state;
  return writer.changesets.map(({ id, slot, state, error = null }) => ({
    id,
    state,
    error,
    changes: ledger.changesOf(slot).map(({ set, id: row, op, actions }) => {
      const first = writer.stack(set, row)?.changes[0];
      return {
        set,
        key: pick(sets.get(set)?.key ?? [], identifyingRow(first) ?? {}),
        op,
        actions: actions.map(({ name }) => name),
      };
    }),
  }));
}
