import { createHash } from "node:crypto";
import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../define/model.js";
import { literal } from "../drizzle/fragments.js";
import type { Query } from "./driver.js";
import { RECEIPTS_DDL } from "./receipts.js";
import { type OpenOptions, STORE_FORMAT, setupError } from "./store.js";
import type { Task } from "./task.js";
import { groupWarnings, type Warning } from "./warnings.js";

export const SHARED_TABLES: readonly string[] = ["_ifmatch_meta", "_ifmatch_receipts", "_ifmatch_floors"];

/** What both databases hold for every service, from nothing or from format 1. `now` is SQL for the time in milliseconds. */
export function sharedStatements(model: ServiceModel, now: string): string[] {
  return [
    "create table if not exists _ifmatch_meta (name text not null primary key, value text not null)",
    ...RECEIPTS_DDL,
    // Format 1 kept a spent id for good, and gave it no time.
    `update _ifmatch_receipts set whole_since = ${now} where body is null and whole_since is null`,
    `insert into _ifmatch_meta (name, value) values (${literal(`installed:${model.name}`)}, ${now}) on conflict do nothing`,
    markAsHosted(model, now),
  ];
}

const putMeta = (name: string, value: string): string =>
  `insert into _ifmatch_meta (name, value) values (${literal(name)}, ${value}) on conflict (name) do update set value = excluded.value`;

/** Each prune says that the service is still in use. */
export const markAsHosted = (model: ServiceModel, now: string): string => putMeta(`hosted:${model.name}`, now);

/** The last statement of an installation, so that one which was cut short is not taken for finished. */
export const MARK_FORMAT: string = putMeta("format", `'${STORE_FORMAT}'`);

export const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

export type Meta = ReadonlyMap<string, string>;

/** Refuses the tables of a later ifmatch. */
export function* readMeta(query: Query): Task<Meta> {
  const meta = new Map((yield* query("select name, value from _ifmatch_meta")) as [string, string][]);
  const format = meta.get("format") ?? "1";
  if (Number(format) <= STORE_FORMAT) return meta;
  throw new IfmatchError(
    "UNSUPPORTED_VERSION",
    `The _ifmatch tables have format ${format}, and this ifmatch reads format ${STORE_FORMAT}. Upgrade ifmatch; nothing was changed.`,
  );
}

/** No installation of today's format has run to its end for this service. */
export const awaitsUpgrade = (meta: Meta, model: ServiceModel): boolean =>
  !meta.has(`installed:${model.name}`) || meta.get("format") !== String(STORE_FORMAT);

/** The phrase for triggers that have today's format, and an earlier text. */
export const OF_EARLIER_RELEASE = "they are those of an earlier ifmatch";

/** How the database differs from what a service wants of it. Each list holds phrases for a message. */
export interface Inspection {
  /** Without these a version could fail to move, so no host starts. */
  readonly lacking: readonly string[];
  /** These work, and miss some writes or lack some safeguard. Installing anew makes clients download afresh. */
  readonly outdated: readonly string[];
  /** These can be put right with no new download. */
  readonly untidy: readonly string[];
  /** The service has had no triggers here, or has those of an earlier ifmatch. Installing is then no repair. */
  readonly isExpected: boolean;
  /** The statements that put it all right. */
  readonly statements: readonly string[];
  /** Those of them that `ifmatch sql` cannot know without the database, and that a start depends on. */
  readonly beyondScript: readonly string[];
  /** Weaknesses that installing would not cure. */
  readonly warnings: readonly Warning[];
}

export interface Installer<Found extends Inspection> {
  /** Reads the catalogue, with no lock. It throws if an entity does not fit its table. */
  inspect(): Promise<Found>;
  /** Inspects again under a lock, since another server may have been first, and runs the statements. Gives what it found. */
  install(isUrgent: boolean): Promise<Found>;
  /** Why the database would not let this host install, if that is what the error says. */
  obstacleIn(error: unknown): string | undefined;
}

const listed = (phrases: readonly string[]): string =>
  phrases.slice(0, 5).join("; ") + (phrases.length > 5 ? "; and more" : "");

const problemsIn = ({ lacking, outdated, untidy }: Inspection): string[] => [...lacking, ...outdated, ...untidy];

export type InstallOptions = Pick<OpenOptions, "install" | "warn">;

export const asScript = (statements: readonly string[]): string => statements.map((each) => `\n  ${each};`).join("");

/**
 * Makes the database ready for a service, as far as this host may.
 *
 * | The database                | The host installs | It may not, or cannot |
 * | --------------------------- | ----------------- | --------------------- |
 * | Lacks something             | Installs          | Refuses to start      |
 * | Is outdated, or only untidy | Installs          | Starts, and warns     |
 */
export async function prepareDatabase<Found extends Inspection>(
  model: ServiceModel,
  installer: Installer<Found>,
  { install, warn }: InstallOptions,
): Promise<Found> {
  let found = await installer.inspect();
  let obstacle = '"install" is false';
  if (install && problemsIn(found).length > 0) {
    const canStart = found.lacking.length === 0;
    try {
      const { lacking, outdated, isExpected } = await installer.install(!canStart);
      if (!isExpected && lacking.length + outdated.length > 0) warn(repairWarning(model, [...lacking, ...outdated]));
      obstacle = "its role lacks the rights";
    } catch (error) {
      const reason = canStart && installer.obstacleIn(error);
      if (!reason) throw error;
      obstacle = reason;
    }
    found = await installer.inspect();
  }
  if (found.lacking.length > 0) throw notInstalled(model, found);
  if (problemsIn(found).length > 0) {
    warn(
      `The triggers and tables of ${model.name} are not all that they should be: ${listed(problemsIn(found))}. This host cannot change them, because ${obstacle}. Put the output of "ifmatch sql <service> --database <address>" in a migration.`,
    );
  }
  for (const warning of groupWarnings(found.warnings)) warn(warning);
  return found;
}

function notInstalled(model: ServiceModel, { lacking, beyondScript }: Inspection): IfmatchError {
  const first =
    beyondScript.length > 0
      ? ` That output does not have these statements, so run them too:${asScript(beyondScript)}`
      : "";
  return setupError(
    `The database lacks what ${model.name} needs: ${listed(lacking)}. Put the output of "ifmatch sql" in a migration, or remove "install: false".${first}`,
  );
}

function repairWarning(model: ServiceModel, problems: readonly string[]): string {
  return `Brought the triggers of ${model.name} up to date (${listed(problems)}). Plain SQL that ran while one was missing moved no timestamp.`;
}
