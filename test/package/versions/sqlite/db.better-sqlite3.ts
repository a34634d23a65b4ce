import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { optionsFor } from "../version.js";
import { DDL, notes, orders, samples } from "./schema.js";

const client = new Database(":memory:").exec(DDL);
export const db = drizzle({ client, ...optionsFor({ notes, orders, samples }) });
export const close = () => client.close();
