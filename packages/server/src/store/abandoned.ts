import type { ServiceModel } from "../define/model.js";
import type { Query } from "./driver.js";
import { asScript, installedName, type Meta } from "./installation.js";
import type { Task } from "./task.js";
/** Another service's log in the same database. Only that service's own host prunes it. */
export interface OtherLog {
  readonly service: string;
  /** The log's table, as SQL. */
  readonly table: string;
  /** It logs only tables that this service logs, under the same sets' names, as it would if this were its new name. */
  readonly isTwin: boolean;
  /** The statements that remove it, with its triggers. */
  readonly removal: readonly string[];
}

/** A host prunes far sooner than this, unless its `retentionDays` is very long. */
const NEGLECT_MS = 90 * 86_400_000;

/** How many hosts this process has of each service. */
const hostedHere = new Map<string, number>();

/** Gives what to call when the host closes. */
export function noteHosted({ name }: ServiceModel): () => void {
  const count = (change: number): void => void hostedHere.set(name, (hostedHere.get(name) ?? 0) + change);
  count(1);
  let isNoted = true;
  return () => {
    if (isNoted) count(-1);
    isNoted = false;
  };
}

/** A renamed or retired service leaves its triggers behind, and a log that grows for ever. Only its owner can be sure of that. */
export function* abandonedLogWarnings(
  query: Query,
  model: ServiceModel,
  meta: Meta,
  others: readonly OtherLog[],
): Task<string[]> {
  const timeOf = (name: string): number => Number(meta.get(name) ?? 0);
  const warnings: string[] = [];
  for (const { service, table, isTwin, removal } of others) {
    const isOwnService = service.split("@")[0] === model.name;
    if (!isOwnService && hostedHere.get(service)) continue;
    const hostedAt = timeOf(`hosted:${service}`);
    let isSuspect = isTwin && !isOwnService && hostedAt <= timeOf(`installed:${installedName(model)}`);
    if (!isSuspect && hostedAt < Date.now() - NEGLECT_MS) {
      // A prune always leaves one old entry, so the second oldest tells.
      const [entry] = yield* query(`select at from ${table} order by seq limit 1 offset 1`);
      isSuspect = !!entry && Number(entry[0]) < Date.now() - NEGLECT_MS;
    }
    if (!isSuspect) continue;
    warnings.push(
      `The service ${service} still logs every write in ${table}, and no host has pruned that lately. If it was renamed or is no longer used, run:${asScript(removal)}`,
    );
  }
  return warnings;
}
