import { IfmatchError, quoted } from "#protocol";
import {
  administer,
  compileService,
  definitionOf,
  postgresMigration,
  type ServiceModel,
  sqliteMigration,
} from "#server";
import { renderClient } from "./render/client-source.js";
import { runCommand } from "./run-command.js";
import { type Plan, type PlannedSet, planService } from "./scaffold/plan.js";
import { renderService } from "./scaffold/service-source.js";

/** Something to make from one of the user's modules. */
export type Job = { readonly file: string } & (
  | {
      readonly make: "client";
      readonly export?: string | undefined;
      /** The import path of the service, if the client takes its types from there. */
      readonly typesFrom: string | undefined;
    }
  | {
      readonly make: "sql";
      readonly export?: string | undefined;
      readonly casing?: "snake_case" | "camelCase" | undefined;
      readonly drop: boolean;
      readonly database?: string | undefined;
    }
  | {
      readonly make: "migration";
      readonly export?: string | undefined;
      readonly casing?: "snake_case" | "camelCase" | undefined;
      readonly database: string;
      readonly command: readonly string[];
    }
  | { readonly make: "service"; readonly name: string; readonly schemaImport: string; readonly open: readonly string[] }
);

export interface Product {
  readonly text: string;
  readonly notes: readonly string[];
}

export const usageError = (message: string): IfmatchError => new IfmatchError("USAGE", message);

function findService(
  file: string,
  exports: Readonly<Record<string, unknown>>,
  wanted: string | undefined,
): { model: ServiceModel; exported: string } {
  const found = Object.entries(exports).filter(([, value]) => definitionOf(value));
  const listed = found.map(([name]) => name).join(", ");
  if (found.length === 0) throw usageError(`${file} exports no service. Export what defineService returns.`);
  const chosen = found.filter(([name]) => name === (wanted ?? name));
  if (chosen.length === 0) throw usageError(`${file} exports no service as ${wanted}. It has: ${listed}.`);
  if (new Set(chosen.map(([, value]) => value)).size > 1)
    throw usageError(`${file} exports several services (${listed}). Choose one with --export.`);
  const [exported, service] = chosen[0] as [string, unknown];
  return { model: compileService(service), exported };
}

function setToOpen({ sets }: Plan, name: string): PlannedSet {
  const found = sets.find(({ exported }) => exported === name) ?? sets.find(({ set }) => set === name);
  if (found) return found;
  const names = sets.map(({ exported }) => exported).join(", ");
  throw usageError(`--open names ${quoted(name)}, which is not among the service's tables: ${names}.`);
}

/** `env` is the environment that the user gave, for any command of theirs. */
export async function make(
  job: Job,
  exports: Readonly<Record<string, unknown>>,
  env: NodeJS.ProcessEnv,
): Promise<Product> {
  if (job.make === "service") {
    const plan = planService(exports);
    if (plan.sets.length === 0)
      throw usageError(
        [`${job.file} exports no SQLite or PostgreSQL table that can be an entity.`, ...plan.notes].join("\n"),
      );
    const open = job.open.map((name) => setToOpen(plan, name));
    return { text: renderService(plan, job.name, job.schemaImport, open), notes: plan.notes };
  }
  const { model, exported } = findService(job.file, exports, job.export);
  if (job.make === "client")
    return {
      text: renderClient(model, job.typesFrom === undefined ? undefined : { path: job.typesFrom, exported }),
      notes: [],
    };
  if (job.database === undefined || (job.make === "sql" && job.drop)) {
    const print = model.dialect === "sqlite" ? sqliteMigration : postgresMigration;
    return { text: asMigration(print(model, job.casing, job.make === "sql" && job.drop)), notes: [] };
  }
  const notes: string[] = [];
  const database = await administer(model, job.database, job.casing, (warning) => notes.push(warning));
  try {
    if (job.make === "sql") return { text: asMigration(await database.statements()), notes };
    await database.around(() => runCommand(job.command, env));
    return { text: "", notes };
  } finally {
    await database.close();
  }
}

/** To a database the marker is a comment. drizzle-kit's migrator splits on it. */
const asMigration = (statements: readonly string[]): string =>
  statements.map((statement) => `${statement};\n`).join("--> statement-breakpoint\n");
