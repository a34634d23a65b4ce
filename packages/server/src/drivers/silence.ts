import type { Patience } from "../store/driver.js";
import { unavailable } from "../store/store.js";

// After a failover, or when a firewall forgets it, a connection can stay open and carry nothing. The operating system takes
// a quarter of an hour to give up on it. Or it still works, and leads to a server that has become read-only. Either way the
// pool's other connections are likely to be the same, so a driver that meets one has the idle ones replaced.
//
// A statement may also just be slow. So when an answer is late, the driver asks the database on another connection:
//
// | The late statement             | The database                           | The driver      |
// | ------------------------------ | -------------------------------------- | --------------- |
// | is a glance, which is not slow | is not asked                           | gives it up     |
// | is any other                   | is at work on one that began as early  | goes on waiting |
// | is any other                   | is not                                 | gives it up     |

/** PostgreSQL's code for a write in a read-only transaction. */
export const READ_ONLY = "25006";

/** SQL that gives a row if this role may have had a statement running for `ms`. Behind a pooler, no pid says which is ours. */
export const longRunning = (ms: number): string =>
  `select 1 from pg_stat_activity where usename = session_user and datname = current_database() and pid <> pg_backend_pid()
   and state not like 'idle%' and coalesce(xact_start < now() - interval '${Math.floor(ms / 2)} milliseconds', true) limit 1`;

export const silence = (): Error => unavailable("The database has stopped answering on this connection.", undefined);

export interface Vigil {
  /** Whether the database may still be at work on a statement that has waited so long. It must not reject. */
  mayBeAtWork?(ms: number): Promise<boolean>;
  giveUp(): void;
}

/** Waits for `answer`, unless it is late and given up. Then this rejects. */
export function unlessSilent<T>(answer: PromiseLike<T>, patience: Patience | undefined, vigil: Vigil): Promise<T> {
  if (!patience) return Promise.resolve(answer);
  return new Promise((resolve, reject) => {
    let isAnswered = false;
    const giveUp = (): void => {
      reject(silence());
      vigil.giveUp();
    };
    const onLate = async (): Promise<void> => {
      const mayBeSlow = !patience.isGlance && (await vigil.mayBeAtWork?.(patience.ms));
      if (isAnswered) return;
      // The answer may be on its way, or may have waited while this process was busy.
      timer = mayBeSlow ? setTimeout(onLate, patience.ms) : setTimeout(giveUp, patience.ms / 10);
    };
    let timer = setTimeout(onLate, patience.ms);
    Promise.resolve(answer)
      .then(resolve, reject)
      .finally(() => {
        isAnswered = true;
        clearTimeout(timer);
      });
  });
}

/** Only a glance gives up waiting for a connection. For other work, a pool that is busy is no sign of a fault. */
export const toBorrow = (patience: Patience | undefined): Patience | undefined =>
  patience?.isGlance ? patience : undefined;
