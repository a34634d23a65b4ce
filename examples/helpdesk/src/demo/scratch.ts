import { randomBytes } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import pg from "pg";
import { explainFailure } from "../explain-failure.js";

/** A folder and a database that are new for one run. Removing them touches nothing else. */
export interface Scratch {
  readonly folder: string;
  readonly address: string;
  readonly description: string;
  remove(): Promise<void>;
}

async function execute(url: string, statement: string): Promise<void> {
  const client = new pg.Client(url);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}

export async function makeScratch(server: string | undefined): Promise<Scratch> {
  const folder = await mkdtemp(join(tmpdir(), "helpdesk-demo-"));
  const removeFolder = (): Promise<void> => rm(folder, { recursive: true, force: true });
  if (!server)
    return { folder, address: join(folder, "server.sqlite"), description: "a new SQLite file", remove: removeFolder };

  const name = `helpdesk_demo_${randomBytes(6).toString("hex")}`;
  try {
    const url = new URL(server);
    url.pathname = name;
    await execute(server, `create database ${name}`);
    const remove = (): Promise<void> => execute(server, `drop database ${name}`).finally(removeFolder);
    return { folder, address: url.href, description: `a new PostgreSQL database, ${name}`, remove };
  } catch (error) {
    await removeFolder();
    throw new Error(
      `The demo could not create a database of its own on the server that DATABASE_URL names: ${explainFailure(error)}\nUse a role that may create databases, or unset DATABASE_URL to run on SQLite.`,
    );
  }
}
