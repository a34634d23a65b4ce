import { setImmediate as breathe } from "node:timers/promises";
import type { Runtime } from "../call/call.js";
import type { Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { DAY_MS, oldestAllowed } from "../submit/receipts/expiry.js";
import { shrinkReceipt } from "../submit/receipts/prune.js";

/** In many short transactions, so that saves go on between them. */
export async function prune(
  runtime: Runtime,
  before: number,
  isClosed: () => boolean,
): Promise<{ receipts: number; changes: number }> {
  const { database, model } = runtime;
  const oldest = oldestAllowed(runtime);
  const drain = async (limit: number, step: (session: Session, limit: number) => Task<number>): Promise<number> => {
    let total = 0;
    for (let count = limit; count >= limit && !isClosed(); await breathe()) {
      count = await database.write((session) => step(session, limit));
      total += count;
    }
    return total;
  };
  await database.write((session) => session.tidy());
  const receipts = await drain(100, (session, limit) =>
    session.receipts.prune(Math.max(before, oldest), limit, (body) => shrinkReceipt(model, body)),
  );
  const changes = model.sync ? await drain(5000, ({ log }, limit) => log.prune(before, limit)) : 0;
  await drain(5000, (session, limit) => session.receipts.forgetSpent(before, limit));
  if (oldest > 0 && (await mayDeleteReceipts(runtime)))
    await drain(5000, (session, limit) => session.receipts.forgetSealed(oldest, limit));
  return { receipts, changes };
}

/** A server that has saved nothing for so long is taken to have stopped. */
const SILENCE_MS = 2 * DAY_MS;

async function mayDeleteReceipts({ database, model, warnOnce }: Runtime): Promise<boolean> {
  if (!(await database.read(({ receipts }) => receipts.showOlderServer(Date.now() - SILENCE_MS)))) return true;
  warnOnce(
    `receiptDays deletes no receipts of ${model.name} for now: an older ifmatch has saved within two days, and would apply a retry whose receipt was gone. Upgrade every server.`,
  );
  return false;
}
