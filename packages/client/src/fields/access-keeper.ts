import { type Access, fieldRoles, sameValue } from "#protocol";
import { CACHED } from "../cache/admission.js";
import type { State } from "../state/state.js";
import { hiddenFields, levelOf, restrictedFields } from "./levels.js";

/** Follows what the server says of the user's access to restricted fields. */
export class AccessKeeper {
  /** The latest request whose reply has been heard. An earlier one's reply may come later, and be out of date. */
  #asOf = 0;

  constructor(private readonly state: State) {}

  hear(request: number, access: Access): void {
    const { state } = this;
    if (request < this.#asOf || state.isClosed) return;
    this.#asOf = request;
    if (!sameValue(state.cache.access, access)) state.run(() => this.#change(access));
  }

  #change(access: Access): void {
    const { cache, feed, sets } = this.state;
    const before = cache.access;
    cache.putAccess(access);
    for (const set of sets.values()) {
      const hidden = hiddenFields(access, set);
      // The pages that a pull holds back may have hidden values, and the rows that it has brought lack the new ones.
      const isNews = !sameValue(hiddenFields(before, set), hidden);
      if (isNews && (before || feed.cursor?.pages)) feed.clear();
      // The cache takes the hidden fields out of whatever it is offered.
      if (isNews) for (const [id, row] of [...cache.rows(set)]) cache.admit(CACHED, set, id, row);
    }
  }

  /** A field that this user may not write is closed to their edits, and no resolution writes it for them. */
  narrowRoles(): void {
    const { state } = this;
    const { access } = state.cache;
    for (const set of state.sets.values()) {
      const closed = access ? restrictedFields(set).filter((field) => levelOf(access, set, field) !== "write") : [];
      const open = (fields: ReadonlySet<string>): Set<string> =>
        new Set([...fields].filter((field) => !closed.includes(field)));
      const roles = fieldRoles(set.description);
      set.roles = { ...roles, insertable: open(roles.insertable), updatable: open(roles.updatable) };
    }
    state.tell();
  }
}
