import type { Call, Scopes } from "../call/call.js";
import { type SetModel, setNamed } from "../define/model.js";
import { beforeDownload } from "./download.js";

/** The sets that one request reads. To filter, sort or count by a set may tell as much as a load of it, and needs the same permission. */
export class ReadSets {
  readonly #admitted = new Set<SetModel>();

  constructor(private readonly call: Call) {}

  /** Runs each set's `downloadRequest` and `authorize`, unless it has been admitted before. */
  async admit(names: readonly string[]): Promise<void> {
    const { call } = this;
    const sets = [...new Set(names)].map((name) => setNamed(call.runtime.model, name));
    const added = sets.filter((set) => !this.#admitted.has(set));
    await beforeDownload(call, added);
    for (const set of added) await call.mustRead(set);
    for (const set of added) this.#admitted.add(set);
  }

  scopes(): Promise<Scopes> {
    return this.call.scopesOf(this.#admitted);
  }
}
