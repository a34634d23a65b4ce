import { unavailable } from "../store/store.js";

// After a failover, or when a firewall forgets it, a connection can stay open and carry nothing. The operating system takes
// a quarter of an hour to give up on it. Or it still works, and leads to a server that has become read-only. Either way the
// pool's other connections are likely to be the same, so a driver that meets one has the idle ones replaced.

/** PostgreSQL's code for a write in a read-only transaction. */
export const READ_ONLY = "25006";

/** Waits for `answer`, for at most `patienceMs` if that is given. Then it calls `giveUp`, and rejects. */
export function unlessSilent<T>(
  answer: PromiseLike<T>,
  patienceMs: number | undefined,
  giveUp: () => void,
): Promise<T> {
  if (patienceMs === undefined) return Promise.resolve(answer);
  return new Promise((resolve, reject) => {
    const fail = (): void => {
      reject(unavailable(`The database has not answered for ${patienceMs} ms.`, undefined));
      giveUp();
    };
    // If this process has been busy, the answer may be waiting. A second timer lets it be read first.
    let timer = setTimeout(() => {
      timer = setTimeout(fail, 1);
    }, patienceMs);
    Promise.resolve(answer)
      .then(resolve, reject)
      .finally(() => clearTimeout(timer));
  });
}
