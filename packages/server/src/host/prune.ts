import { setImmediate as breathe } from "node:timers/promises";
import type { Runtime } from "../call/call.js";
import type { Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { shrinkReceipt } from "../submit/receipts/prune.js";

/** In many short transactions, so that saves go on between them. */
export async function prune(
  { database, model }: Runtime,
  before: number,
  isClosed: () => boolean,
): Promise<{ receipts: number; changes: number }> {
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
    session.receipts.prune(before, limit, (body) => shrinkReceipt(model, body)),
  );
  const changes = model.sync ? await drain(5000, ({ log }, limit) => log.prune(before, limit)) : 0;
  await drain(5000, (session, limit) => session.receipts.forgetSpent(before, limit));
  return { receipts, changes };
}
