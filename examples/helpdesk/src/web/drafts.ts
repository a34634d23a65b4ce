import type { HelpdeskClient } from "../helpdesk.gen.js";
import type { DraftName } from "./routes.js";

/** A temporary key has a fraction. */
export const isDraft = (id: number): boolean => !Number.isInteger(id);

/**
 * Gives each ticket that is made on this device an address that lasts. A client knows what became of a temporary key
 * only until it closes, so this list notes it: the nth ticket's temporary key, and later its number.
 */
export class Drafts {
  readonly #item: string;

  constructor(name: string, desk: HelpdeskClient) {
    this.#item = `${name}-drafts`;
    desk.subscribe(() => {
      const ids = this.#read();
      const latest = ids.map((id) => (isDraft(id) ? (desk.tickets.get(id)?.id ?? id) : id));
      if (latest.some((id, at) => id !== ids[at])) this.#write(latest);
    });
  }

  /** A ticket keeps its name once it is saved. Undefined for one that was made elsewhere. */
  nameOf(id: number): DraftName | undefined {
    if (isDraft(id) && !this.#read().includes(id)) this.#write([...this.#read(), id]);
    const at = this.#read().indexOf(id);
    return at < 0 ? undefined : `draft-${at + 1}`;
  }

  idOf(name: DraftName): number | undefined {
    return this.#read()[Number(name.slice("draft-".length)) - 1];
  }

  #read(): number[] {
    return JSON.parse(localStorage.getItem(this.#item) ?? "[]");
  }

  #write(ids: readonly number[]): void {
    localStorage.setItem(this.#item, JSON.stringify(ids));
  }
}
