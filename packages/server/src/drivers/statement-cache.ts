/** Changesets and filters come in endless shapes, so the cache is bounded in number and in size. */
const MAX_STATEMENTS = 500;
const MAX_CACHED_LENGTH = 20_000;

export class StatementCache<Prepared> {
  readonly #cached = new Map<string, Prepared>();
  /** A statement that is too long to cache may still be run once for each row of a changeset. */
  #lastLong: { readonly text: string; readonly statement: Prepared } | undefined;

  constructor(private readonly prepare: (text: string) => Prepared) {}

  get(text: string): Prepared {
    const known = this.#lastLong?.text === text ? this.#lastLong.statement : this.#cached.get(text);
    if (known) return known;
    const statement = this.prepare(text);
    if (text.length > MAX_CACHED_LENGTH) this.#lastLong = { text, statement };
    else this.#cached.set(text, statement);
    if (this.#cached.size > MAX_STATEMENTS) this.#cached.delete(this.#cached.keys().next().value as string);
    return statement;
  }
}
