import { IfmatchError } from "#protocol";
import { compileService, definitionOf, postgresMigration, type ServiceModel, sqliteMigration } from "#server";
import { renderClient } from "./render/client-source.js";
import { planService } from "./scaffold/plan.js";
import { renderService } from "./scaffold/service-source.js";

/** Something to make from one of the user's modules. */
export type Job = { readonly file: string } & (
  | { readonly make: "client"; readonly export?: string | undefined }
  | {
      readonly make: "sql";
      readonly export?: string | undefined;
      readonly casing?: "snake_case" | "camelCase" | undefined;
      readonly drop: boolean;
    }
  | { readonly make: "service"; readonly name: string; readonly schemaImport: string }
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
): ServiceModel {
  const found = Object.entries(exports).filter(([, value]) => definitionOf(value));
  const listed = found.map(([name]) => name).join(", ");
  if (found.length === 0) throw usageError(`${file} exports no service. Export what defineService returns.`);
  const chosen = found.filter(([name]) => name === (wanted ?? name)).map(([, value]) => value);
  if (chosen.length === 0) throw usageError(`${file} exports no service as ${wanted}. It has: ${listed}.`);
  if (new Set(chosen).size > 1)
    throw usageError(`${file} exports several services (${listed}). Choose one with --export.`);
  return compileService(chosen[0]);
}

export function make(job: Job, exports: Readonly<Record<string, unknown>>): Product {
  if (job.make === "service") {
    const plan = planService(exports);
    if (plan.sets.length === 0)
      throw usageError(
        [`${job.file} exports no SQLite or PostgreSQL table that can be an entity.`, ...plan.notes].join("\n"),
      );
    return { text: renderService(plan, job.name, job.schemaImport), notes: plan.notes };
  }
  const model = findService(job.file, exports, job.export);
  if (job.make === "client") return { text: renderClient(model), notes: [] };
  const statements = (model.dialect === "sqlite" ? sqliteMigration : postgresMigration)(model, job.casing, job.drop);
  // To a database the marker is a comment. drizzle-kit's migrator splits on it.
  return { text: `${statements.join(";\n--> statement-breakpoint\n")};\n`, notes: [] };
}
