import type { Link } from "./link/link.js";
import { keptIfSame } from "./model/same-items.js";
import { pendingLister } from "./pending.js";
import type { Saver } from "./send/saver.js";
import { enqueue, submit } from "./send/submit.js";
import type { State } from "./state/state.js";
import type { ClientCore } from "./types.js";

type SaverMembers = Pick<ClientCore, "conflicts" | "pending" | "status" | "submit" | "enqueue" | "flush">;

/** What a client and an editor have alike. Three are getters, so add to this object, and do not spread it. */
export function saverMembers(link: Link, saver: Saver): SaverMembers {
  const conflicts = derived(link.state, () => saver.openConflicts());
  const listPending = pendingLister(link);
  const pending = derived(link.state, () => listPending(saver.listed()));
  return {
    get conflicts() {
      return conflicts();
    },
    get pending() {
      return pending();
    },
    get status() {
      return link.status.current;
    },
    submit: (options) => submit(link, saver, options),
    enqueue: async () => ({ id: (await enqueue(link, saver)).id }),
    flush: () => link.flush(),
  };
}

/** Adds members to an object, with their getters as getters. */
export function extend<T extends object, More extends object>(target: T, more: More): T & More {
  return Object.defineProperties(target, Object.getOwnPropertyDescriptors(more)) as T & More;
}

export function observe<T>(observers: Set<T>, observer: T): () => void {
  observers.add(observer);
  return () => void observers.delete(observer);
}

/** A list that is worked out from the ledger when it is asked for, and stays the same array while its items do. */
export function derived<T>({ ledger }: State, compute: () => T[]): () => readonly T[] {
  let revision = -1;
  let items: readonly T[] = Object.freeze([]);
  return () => {
    if (revision !== ledger.revision) items = keptIfSame(items, compute());
    revision = ledger.revision;
    return items;
  };
}
