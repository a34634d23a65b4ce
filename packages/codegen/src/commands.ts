import { resolve } from "node:path";
import { generate } from "./generate.js";
import type { Job, Product } from "./jobs.js";
import { readText, writeText } from "./output.js";
import { runJob } from "./run-job.js";
import { importPath } from "./tsconfig.js";
import { watchService } from "./watch.js";

/** The command line is wrong, as opposed to the files that it names. */
export class Misuse extends Error {}

type Flags = Readonly<Record<string, string | boolean | undefined>>;

export interface Command {
  readonly usage: string;
  readonly summary: string;
  /** Each flag's placeholder, which is empty if it takes no value, and what it does. */
  readonly flags: Readonly<Record<string, readonly [placeholder: string, help: string]>>;
  /** It takes another command, after `--`. */
  readonly wraps?: boolean;
  run(file: string, flags: Flags, wrapped: readonly string[]): Promise<void>;
}

function required(flags: Flags, name: string): string {
  if (!flags[name]) throw new Misuse(`--${name} is missing.`);
  return flags[name] as string;
}

async function produce(job: Job): Promise<Product> {
  const { product, error } = await runJob(job);
  if (!product) throw new Error(error);
  return product;
}

const EXPORT = ["<name>", "The export to use, if the file has several services."] as const;

const CASING = ["<casing>", "snake_case or camelCase, if you pass that option to drizzle()."] as const;

function casingIn({ casing }: Flags): "snake_case" | "camelCase" | undefined {
  if (casing === undefined || casing === "snake_case" || casing === "camelCase") return casing;
  throw new Misuse("--casing is snake_case or camelCase.");
}

export const COMMANDS: Readonly<Record<string, Command>> = {
  generate: {
    usage: "<service.ts> --out <client.ts>",
    summary: "Writes a service's typed client. Needs no database.",
    flags: {
      out: ["<file>", "The file to write."],
      check: ["", "Write nothing, and exit with 1 if the file is out of date."],
      "import-types": ["", "Take the types of fields and operations from the service, by import type."],
      watch: ["", "Generate again when the service or anything that it imports changes."],
      export: EXPORT,
    },
    async run(service, flags) {
      const out = required(flags, "out");
      const options = {
        service,
        out,
        export: flags.export as string | undefined,
        check: flags.check === true,
        importTypes: flags["import-types"] === true,
      };
      const say = (changed: boolean): void => console.log(changed ? `Wrote ${out}.` : `${out} is up to date.`);
      if (flags.watch && flags.check) throw new Misuse("--check and --watch do not go together.");
      if (flags.watch)
        return void (await watchService(options, ({ changed, error }) =>
          error ? console.error(`ifmatch: ${error.message}`) : say(changed),
        ));
      const { changed } = await generate(options);
      if (changed && flags.check) throw new Error(`${out} is out of date. Run this command without --check.`);
      say(changed);
    },
  },
  init: {
    usage: "<drizzle-schema.ts> --out <service.ts>",
    summary: "Writes a first service for existing Drizzle tables.",
    flags: {
      out: ["<file>", "The file to write."],
      name: ["<name>", 'The service\'s name. Default: "app".'],
      open: ["<tables>", "Tables that every client may read and write, with commas between. Default: none."],
      force: ["", "Overwrite the file if it exists."],
    },
    async run(schema, flags) {
      const [file, out] = [resolve(schema), required(flags, "out")];
      const name = (flags.name ?? "app") as string;
      if (!/^[A-Za-z_]\w*$/.test(name)) throw new Misuse('--name takes letters, digits and "_".');
      if (file === resolve(out)) throw new Misuse("--out is the schema file itself.");
      if (!flags.force && (await readText(out)) !== undefined)
        throw new Error(`${out} exists. Pass --force to overwrite it.`);
      const open = (flags.open as string | undefined)?.split(",").map((each) => each.trim()) ?? [];
      const { text, notes } = await produce({
        make: "service",
        open,
        file,
        name,
        schemaImport: importPath(resolve(out), file),
      });
      await writeText(resolve(out), text);
      for (const note of notes) console.log(note);
      const except = open.length > 0 ? ` other than ${open.join(", ")}` : "";
      console.log(`No client can read or write a table${except} until you replace its "authorize: nobody".`);
      console.log(`Wrote ${out}. Review what it shows and allows, then run: ifmatch generate ${out} --out <client.ts>`);
      console.log(
        `Hosting it adds triggers and tables. Give drizzle-kit tablesFilter: ["!_ifmatch_*"], and migrate with: ifmatch migrate ${out} --database <address> -- npx drizzle-kit push`,
      );
    },
  },
  sql: {
    usage: "<service.ts>",
    summary: "Prints the statements that install a service's triggers and tables, for a migration.",
    flags: {
      casing: CASING,
      database: [
        "<address>",
        "A SQLite file, or a libsql:// or postgres:// URL. Print what that database needs, by its catalogue.",
      ],
      drop: ["", "Print the statements that remove the triggers instead."],
      export: EXPORT,
    },
    async run(service, flags) {
      const { text } = await produce({
        make: "sql",
        file: resolve(service),
        export: flags.export as string | undefined,
        casing: casingIn(flags),
        database: flags.database as string | undefined,
        drop: flags.drop === true,
      });
      process.stdout.write(text);
    },
  },
  migrate: {
    usage: "<service.ts> --database <address> -- <command>",
    summary: "Runs your migration command with the service's triggers out of its way, and installs them again.",
    flags: {
      database: ["<address>", "A SQLite file, or a libsql:// or postgres:// URL."],
      casing: CASING,
      export: EXPORT,
    },
    wraps: true,
    async run(service, flags, command) {
      const database = required(flags, "database");
      if (command.length === 0) throw new Misuse("Name the command after --, as in: -- npx drizzle-kit push");
      const options = { export: flags.export as string | undefined, casing: casingIn(flags), database, command };
      for (const note of (await produce({ make: "migration", file: resolve(service), ...options })).notes)
        console.log(note);
      console.log("The migration has run, and the triggers are installed.");
    },
  },
};
