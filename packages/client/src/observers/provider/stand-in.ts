import type { ServiceDescription } from "#protocol";
import { NOT_STARTED } from "../../link/status.js";
import { byName } from "../../model/by-name.js";
import { misuse } from "../../model/misuse.js";
import { readDescription } from "../../model/sets.js";
import { INTERNALS, type StandInInternals } from "../../sync/set-internals.js";
import { DETACHED, NONE } from "../empty.js";

type Members = Record<string, unknown>;

export function refuseUnopened(): never {
  throw misuse("The client is not open yet. It opens in the browser, once the provider has a user.");
}

/**
 * What a provider hands out on a server, and until its client is open. It holds nothing, so no request can leave anything
 * in it for another. Calls that give a promise wait for the real client. Edits cannot wait, and throw.
 */
export function standInFor(service: ServiceDescription, opened: Promise<object>): object {
  const call = (client: object, path: readonly string[], input: unknown[]): unknown =>
    (
      path.reduce((part, name) => part[name] as Members, client as Members) as unknown as (
        ...input: unknown[]
      ) => unknown
    )(...input);
  const later =
    (...path: string[]) =>
    (...input: unknown[]): Promise<unknown> =>
      opened.then((client) => call(client, path, input));
  const subscribe = (): (() => void) => () => {};

  const sets = [...readDescription(service)].map(([name, model]) => {
    const { associations, actions, queries } = model.description;
    const set = {
      ...byName(["add", "update", "remove", "link", "unlink", "ensureUnchanged"], () => refuseUnopened),
      [INTERNALS]: {
        model,
        link: undefined,
        opened: () => opened.then((client) => (client as Members)[name] as object),
      } satisfies StandInInternals,
      load: later(name, "load"),
      aggregate: later(name, "aggregate"),
      hydrate(rows: unknown) {
        later(name, "hydrate")(rows).catch(console.error);
        return false;
      },
      get: () => undefined,
      list: () => NONE,
      related: (_: unknown, association: string) => (associations?.[association]?.many ? NONE : undefined),
      entry: () => DETACHED,
      rejectChanges: () => true,
      subscribe,
      actions: byName(actions, () => refuseUnopened),
      queries: byName(queries, (query) => later(name, "queries", query)),
    };
    return [name, set];
  });
  return {
    ...Object.fromEntries(sets),
    ...byName(["submit", "enqueue", "flush", "sync", "startSync", "stopSync", "clearCache", "close"], (name) =>
      later(name),
    ),
    [INTERNALS]: { link: undefined },
    hasChanges: false,
    conflicts: NONE,
    pending: NONE,
    status: NOT_STARTED,
    rejectChanges: () => true,
    subscribe,
    onSettled: subscribe,
    invoke: byName(service.invoke, (name) => later("invoke", name)),
  };
}
