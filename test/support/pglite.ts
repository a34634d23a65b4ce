import { PGlite } from "@electric-sql/pglite";

/**
 * PGlite's one session gets slower with every schema that it has seen, even after that is dropped: 150 tests double
 * the time of each. A new instance costs about as much as two tests. A test borrows it about three times.
 */
const LOANS_PER_INSTANCE = 60;

/** One PGlite that serves each test in turn, in that test's schema. It starts when it is first needed. */
export class SharedPglite {
  #instance: PGlite | undefined;
  /** The files of an instance with no tests' schemas. Starting from them spares an initdb. */
  #empty: Blob | undefined;
  #loans = 0;
  #borrowers = 0;

  borrow(): PGlite {
    this.#loans++;
    this.#borrowers++;
    this.#instance ??= new PGlite(this.#empty ? { loadDataDir: this.#empty } : {});
    return this.#instance;
  }

  async giveBack(): Promise<void> {
    const worn = this.#instance;
    if (--this.#borrowers > 0 || this.#loans < LOANS_PER_INSTANCE || !worn) return;
    this.#instance = undefined;
    this.#loans = 0;
    this.#empty ??= await worn.dumpDataDir("none");
    await worn.close();
  }
}
