import { ensure } from "#protocol";

export interface LockRequest {
  /** Takes the lock from its holder, and does not wait for it. */
  readonly steal: boolean;
  onGranted(): void;
  /** Another request has stolen it. */
  onLost(): void;
}

/** Asks for a lock that one tab at a time can hold. Gives a function that lets go of it, or stops waiting for it. */
export function requestLock(name: string, request: LockRequest): () => void {
  const release = new AbortController();
  const { signal } = release;
  const wanted: LockRequest = {
    steal: request.steal,
    onGranted: () => signal.aborted || request.onGranted(),
    onLost: () => signal.aborted || request.onLost(),
  };
  const locks = globalThis.navigator?.locks;
  if (locks) requestWebLock(locks, name, wanted, signal);
  else requestInProcess(name, wanted, signal);
  return () => release.abort();
}

export async function isLocked(name: string): Promise<boolean> {
  const locks = globalThis.navigator?.locks;
  if (!locks) return queues.has(name);
  const { held = [] } = await locks.query().catch((): LockManagerSnapshot => ({}));
  return held.some((lock) => lock.name === name);
}

function requestWebLock(locks: LockManager, name: string, request: LockRequest, signal: AbortSignal): void {
  const released = new Promise((resolve) => signal.addEventListener("abort", resolve));
  locks
    .request(name, request.steal ? { steal: true } : { signal }, () => {
      request.onGranted();
      return released;
    })
    // A page that may have no locks, such as a sandboxed one, does without.
    .catch((error: Error) => (error.name === "AbortError" ? request.onLost() : request.onGranted()));
}

/** Where there are no Web Locks: the requests in this process for each name. The first holds the lock. */
const queues = new Map<string, LockRequest[]>();

function requestInProcess(name: string, request: LockRequest, signal: AbortSignal): void {
  const queue = ensure(queues, name, () => []);
  const later = (work: (() => void) | undefined): unknown => Promise.resolve().then(work);
  if (request.steal) later(queue.splice(0, 1, request)[0]?.onLost);
  else queue.push(request);
  if (queue[0] === request) later(request.onGranted);
  signal.addEventListener("abort", () => {
    const at = queue.indexOf(request);
    if (at < 0) return;
    queue.splice(at, 1);
    if (queue.length === 0) queues.delete(name);
    else if (at === 0) later(queue[0]?.onGranted);
  });
}
