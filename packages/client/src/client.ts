import {
  carryInstancesWith,
  decodeValue,
  type Encoded,
  encodeValue,
  type InstanceCodec,
  type Merges,
  own,
  quoted,
  type Reply,
  type ServiceDescription,
} from "#protocol";
import { CLIENT_INTERNALS, type ClientInternals, clientSets } from "./client-set.js";
import { checkOperationInput } from "./edit/values.js";
import { CLIENT } from "./ledger/changeset.js";
import type { Link } from "./link/link.js";
import { openLink } from "./link/open.js";
import type { MoreMembers } from "./links/links.js";
import { byName } from "./model/by-name.js";
import { misuse } from "./model/misuse.js";
import { withDescendants } from "./model/sets.js";
import { checkValidators, type Validators } from "./queue/shared-validators.js";
import { extend, observe, saverMembers } from "./saver-members.js";
import { checkOnConflict } from "./send/on-conflict.js";
import { reject } from "./send/reject.js";
import { Saver } from "./send/saver.js";
import { toSettled } from "./send/submit.js";
import type { Settlement } from "./state/notice.js";
import { BackgroundSync } from "./sync/background.js";
import { syncOnce } from "./sync/sync-once.js";
import { chooseRoots, readSyncSets } from "./sync/sync-sets.js";
import type { Client, ClientCore, ClientOptions, ServiceTypes } from "./types.js";

const OPTIONS = ["url", "headers", "fetch", "links", "path", "timeout", "storage", "syncSets", "validate"];

/** What only some services need. A generated file imports the parts that its service does, and a bundler drops the rest. */
export interface OptionalParts {
  /** Carries Maps, Sets and instances of classes, for a service whose values may hold them. */
  readonly instances?: InstanceCodec;
  /** The function for each kind of `merge` attribute that the service uses. */
  readonly merges?: Merges;
  /** Adds to the description how the database compares uuids, times and the like, for a service that has any. */
  readonly spellings?: (service: ServiceDescription) => ServiceDescription;
  /** Adds `link` and `unlink`, for a service that has a many-to-many association. */
  readonly links?: MoreMembers;
  /** Keeps restricted and lazy fields right in the cache, for a service that has any. */
  readonly optionalFields?: (link: Link) => void;
  /** Brings stored rows and edits of earlier revisions up to date, for a service that has had any. */
  readonly revisions?: (link: Link) => void;
}

/** What a generated client calls. Applications use the `create…Client` function in their generated file. */
export async function openClient<S extends ServiceTypes>(
  described: ServiceDescription,
  options: ClientOptions<keyof S["sets"], S["sets"]>,
  parts: OptionalParts = {},
): Promise<Client<S>> {
  const service = parts.spellings?.(described) ?? described;
  if (parts.instances) carryInstancesWith(parts.instances);
  const unknown = Object.keys(options ?? {}).find((name) => !OPTIONS.includes(name));
  if (unknown) throw misuse(`A client has no option ${quoted(unknown)}. It takes: ${OPTIONS.join(", ")}.`);
  const synced = readSyncSets(service, options?.syncSets);
  checkValidators(service, options?.validate);

  const { link, close } = await openLink(service, options ?? {}, parts.merges);
  parts.optionalFields?.(link);
  parts.revisions?.(link);
  const { state, status } = link;
  const { ledger } = state;
  for (const [name, set] of state.sets) set.validate = own(options?.validate as Validators, name);
  const client = new Saver(state, CLIENT);
  const roots = service.sync ? chooseRoots(state, synced) : [];
  let background: BackgroundSync | undefined;
  let closing: Promise<void> | undefined;

  const core: ClientCore = extend(saverMembers(link, client), {
    get hasChanges() {
      return ledger.queue.length > 0 || !!client.open;
    },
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
      observe(state.settlementObservers, (settlement: Settlement) => listener(toSettled(client, settlement))),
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
  } satisfies Partial<ClientCore>);
  const invoke = byName(service.invoke, (name) => async (input: unknown) => {
    checkOperationInput(name, input);
    const reply = await link.call<Reply & { output: Encoded }>("invoke", {
      name,
      input: encodeValue(state.bases.keys.within(input)),
    });
    return decodeValue(reply.output);
  });
  const internals: ClientInternals = { link, synced: roots.flatMap(withDescendants), shared: {}, links: parts.links };
  const sets = clientSets(internals, client, {
    subscribe: core.subscribe,
    edit: (work) => work(),
    reject: (set, target) => reject(link, set, target),
  });
  return Object.assign(core, sets, { invoke, [CLIENT_INTERNALS]: internals }) as unknown as Client<S>;
}
