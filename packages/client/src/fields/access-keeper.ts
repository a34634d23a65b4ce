import { type Access, fieldRoles, sameValue } from "#protocol";
import { CACHED } from "../cache/admission.js";
import type { Link } from "../link/link.js";
import type { State } from "../state/state.js";
import { hiddenFields, lesser, levelOf, restrictedFields } from "./levels.js";

/** Follows what the server says of the user's access to restricted fields. */
export class AccessKeeper {
  /** The reply to an earlier request than this may be out of date. */
  #asOf = 0;
  #isHearing = false;
  private readonly state: State;

  constructor(private readonly link: Link) {
    this.state = link.state;
  }

  /** A reply that may be out of date can take access away, but cannot give it back. */
  hear(request: number, said: Access): void {
    const { state } = this;
    const access = request < this.#asOf ? lesser(state.cache.access, said) : said;
    this.#asOf = Math.max(this.#asOf, request);
    if (state.isClosed || sameValue(state.cache.access, access)) return;
    state.run(() => this.#change(access));
  }

  /** The cache has another record of the access. If that is from another tab, every request that is under way may be older. */
  onRecord(): void {
    if (!this.#isHearing) this.#asOf = this.link.requestCount + 1;
    this.#narrowRoles();
  }

  #change(access: Access): void {
    const { cache, feed, sets } = this.state;
    const before = cache.access;
    this.#isHearing = true;
    cache.putAccess(access);
    this.#isHearing = false;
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
  #narrowRoles(): void {
    const { state } = this;
    const { access } = state.cache;
    for (const set of state.sets.values()) {
      const closed = restrictedFields(set).filter((field) => levelOf(access, set, field) !== "write");
      const open = (fields: ReadonlySet<string>): Set<string> =>
        new Set([...fields].filter((field) => !closed.includes(field)));
      const roles = fieldRoles(set.description);
      set.roles = { ...roles, insertable: open(roles.insertable), updatable: open(roles.updatable) };
    }
    state.tell();
  }
}
