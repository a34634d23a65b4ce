import { createHash } from "node:crypto";
import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../define/model.js";
import { literal } from "../drizzle/fragments.js";
import type { Query } from "./driver.js";
import { RECEIPTS_DDL } from "./receipts.js";
import type { Opening } from "./reopening.js";
import { STORE_FORMAT, setupError } from "./store.js";
import type { Task } from "./task.js";
import { groupWarnings, type Warning } from "./warnings.js";

export const SHARED_TABLES: readonly string[] = ["_ifmatch_meta", "_ifmatch_receipts", "_ifmatch_floors"];

/** A service, with the name under which its triggers and its log are installed, if that is not its own. */
export type Installed = ServiceModel & { readonly installedAs?: string };

export const installedName = (model: Installed): string => model.installedAs ?? model.name;

export const META_DDL =
  "create table if not exists _ifmatch_meta (name text not null primary key, value text not null)";

/** What both databases hold for every service, from nothing or from format 1. `now` is SQL for the time in milliseconds. */
export function sharedStatements(model: ServiceModel, now: string): string[] {
  return [
    META_DDL,
    ...RECEIPTS_DDL,
    // Format 1 kept a spent id for good, and gave it no time.
    `update _ifmatch_receipts set whole_since = ${now} where body is null and whole_since is null`,
    `insert into _ifmatch_meta (name, value) values (${literal(`installed:${installedName(model)}`)}, ${now}) on conflict do nothing`,
    markAsHosted(model, now),
  ];
}

const putMeta = (name: string, value: string): string =>
  `insert into _ifmatch_meta (name, value) values (${literal(name)}, ${value}) on conflict (name) do update set value = excluded.value`;

export const putMetaText = (name: string, text: string): string => putMeta(name, literal(text));

/** Each prune says that the service is still in use. */
export const markAsHosted = (model: ServiceModel, now: string): string =>
  putMeta(`hosted:${installedName(model)}`, now);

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
  !meta.has(`installed:${installedName(model)}`) || meta.get("format") !== String(STORE_FORMAT);

/** The phrase for triggers that have today's format, and an earlier text. */
export const OF_EARLIER_RELEASE = "they are those of an earlier ifmatch";

/** How the database differs from what a service wants of it. Each list holds phrases for a message. */
export interface Inspection {
  /** The service, as it is or would be installed here. */
  readonly model: Installed;
  readonly meta: Meta;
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
  /** Tables whose rows may have changed while no version moved, and that `upkeep` makes up for. */
  readonly missed: readonly string[];
  /** Statements that change only rows, so that any host runs them, after `statements`. */
  readonly upkeep: readonly string[];
  /** What installing will change for others, to be said once it has. */
  readonly consequences: readonly string[];
  /** Weaknesses that installing would not cure. */
  readonly warnings: readonly Warning[];
}

export type Extent = "everything" | "upkeep";

export const statementsFor = ({ statements, upkeep, lacking }: Inspection, extent: Extent): readonly string[] =>
  extent === "everything" ? [...statements, ...upkeep] : lacking.length === 0 ? upkeep : [];

export interface Installer<Found extends Inspection> {
  /** Reads the catalogue, with no lock. It throws if an entity does not fit its table. */
  inspect(): Promise<Found>;
  /** Inspects again under a lock, since another server may have been first, and runs the statements. Gives what it found. */
  install(isUrgent: boolean, extent: Extent): Promise<Found>;
  /** Why the database would not let this host install, if that is what the error says. */
  obstacleIn(error: unknown): string | undefined;
}

const listed = (phrases: readonly string[]): string =>
  phrases.slice(0, 5).join("; ") + (phrases.length > 5 ? "; and more" : "");

const problemsIn = ({ lacking, outdated, untidy }: Inspection): string[] => [...lacking, ...outdated, ...untidy];

export type InstallOptions = Pick<Opening, "install" | "warn" | "isAgain">;

export const asScript = (statements: readonly string[]): string => statements.map((each) => `\n  ${each};`).join("");

/**
 * Makes the database ready for a service, as far as this host may.
 *
 * | The database                | The host installs | It may not, or cannot |
 * | --------------------------- | ----------------- | --------------------- |
 * | Lacks something             | Installs          | Refuses to start      |
 * | Is outdated, or only untidy | Installs          | Starts, and warns     |
 * | Has missed writes           | Moves versions    | Does too, or warns    |
 * | Has more than it needs      | Leaves it, warns  | Leaves it, warns      |
 */
export async function prepareDatabase<Found extends Inspection>(
  model: ServiceModel,
  installer: Installer<Found>,
  { install, warn, isAgain }: InstallOptions,
): Promise<Found> {
  let found = await installer.inspect();

  /** Gives what kept it from running, if anything did. */
  async function run(extent: Extent): Promise<string | undefined> {
    const canStart = found.lacking.length === 0;
    let obstacle: string | undefined;
    try {
      const done = await installer.install(!canStart || found.missed.length > 0, extent);
      const repaired = extent === "everything" && !done.isExpected ? [...done.lacking, ...done.outdated] : [];
      if (repaired.length + done.missed.length > 0) warn(repairWarning(model, repaired, done.missed));
      if (extent === "everything") for (const consequence of done.consequences) warn(consequence);
    } catch (error) {
      obstacle = canStart ? installer.obstacleIn(error) : undefined;
      if (!obstacle) throw error;
    }
    found = await installer.inspect();
    return obstacle;
  }

  const toInstall = (): readonly string[] => (isAgain ? found.lacking : problemsIn(found));
  let obstacle = '"install" is false';
  if (install && toInstall().length > 0) obstacle = (await run("everything")) ?? "its role lacks the rights";
  if (found.lacking.length > 0) throw notInstalled(model, found);
  if (toInstall().length > 0) {
    warn(
      `The triggers and tables of ${model.name} are not all that they should be: ${listed(problemsIn(found))}. This host cannot change them, because ${obstacle}. Put the output of "ifmatch sql <service> --database <address>" in a migration.`,
    );
  }
  const hindrance = found.upkeep.length > 0 && (await run("upkeep"));
  if (hindrance && found.missed.length > 0) {
    warn(
      `A migration has changed ${listed(found.missed)} and moved no version, so an older edit can overwrite its work. This host cannot move them, because ${hindrance}. Run "ifmatch migrate" or a host as the tables' owner.`,
    );
  }
  for (const warning of groupWarnings(found.warnings)) warn(warning);
  return found;
}

function notInstalled(model: ServiceModel, { lacking }: Inspection): IfmatchError {
  return setupError(
    `The database lacks what ${model.name} needs: ${listed(lacking)}. Put the output of "ifmatch sql" in a migration, or remove "install: false".`,
  );
}

function repairWarning(model: ServiceModel, repaired: readonly string[], missed: readonly string[]): string {
  const triggers = `Brought the triggers of ${model.name} up to date (${listed(repaired)}).`;
  const versions = `Rows of ${listed(missed)} have changed unseen by the triggers of ${model.name}, so older edits of them now conflict, and clients download afresh.`;
  return [...(repaired.length > 0 ? [triggers] : []), ...(missed.length > 0 ? [versions] : [])].join(" ");
}

/** A host removes nothing that works, since a newer release may need it. Only the application's owner can know. */
export function leftOverWarnings(model: ServiceModel, tables: readonly string[], removal: readonly string[]): string[] {
  if (tables.length === 0) return [];
  return [
    `${model.name} has triggers on ${listed([...new Set(tables)])} that this release does not need. They stay, since another release may. Once none does, run:${asScript(removal)}`,
  ];
}
