import { UnfitTable } from "./catalog.js";
import { Lazy } from "./lazy.js";
import { type Database, type OpenOptions, unavailable } from "./store.js";

/** A transaction has found that the triggers were replaced, or a table was rewritten, since the host last looked. */
export class SchemaMoved extends Error {
  constructor(
    /** Lets transactions go on with the schema as this one found it. */
    readonly accept: () => void,
  ) {
    super();
  }
}

export interface Opening extends OpenOptions {
  /** The host is running. It leaves alone whatever works, since another release may have just installed that. */
  readonly isAgain?: boolean;
}

export interface Opened extends Database {
  /** Does what can be done for tables that no longer all fit the service. */
  makeDo?(): Promise<void>;
}

const MOST_TRIES = 4;

/** Opens a database, and opens it again whenever a transaction finds its schema moved. That transaction then runs again. */
export async function reopening(open: (options: Opening) => Promise<Opened>, given: OpenOptions): Promise<Database> {
  const said = new Set<string>();
  const warn = (message: string): void => {
    if (!said.has(message)) given.warn(message);
    said.add(message);
  };
  let current = await open({ ...given, warn });
  let isClosed = false;

  const nextOpening = (): Lazy<Opened> =>
    new Lazy(
      () => open({ ...given, warn, isAgain: true }),
      (spare) => spare.close(),
    );
  let successor = nextOpening();

  async function replace(stale: Opened, moved: SchemaMoved): Promise<void> {
    if (stale !== current) return;
    try {
      const fresh = await successor.get();
      if (stale !== current) return;
      [current, successor] = [fresh, nextOpening()];
      await (isClosed ? fresh : stale).close();
    } catch (error) {
      // A migration has run ahead of this release. The sets whose tables still fit go on.
      if (!(error instanceof UnfitTable)) throw error;
      warn(error.message);
      await stale.makeDo?.();
      moved.accept();
    }
  }

  async function run<T>(transaction: (database: Database) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      const database = current;
      try {
        return await transaction(database);
      } catch (error) {
        if (!(error instanceof SchemaMoved)) throw error;
        if (tries === MOST_TRIES) throw unavailable("The database's schema keeps changing.", undefined);
        await replace(database, error);
      }
    }
  }

  return {
    read: (work, size) => run((database) => database.read(work, size)),
    write: (work, path) => run((database) => database.write(work, path)),
    isDistant: current.isDistant,
    get hasPolicies() {
      return current.hasPolicies;
    },
    get reaches() {
      return current.reaches;
    },
    close() {
      isClosed = true;
      return current.close();
    },
  };
}
