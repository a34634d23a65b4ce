import { drizzle } from "drizzle-orm/node-postgres";
import pg from "pg";
import { optionsFor } from "../version.js";
import { DDL, notes, orders, samples } from "./schema.js";

const client = new pg.Pool({ connectionString: process.env.DATABASE_URL });
await client.query(DDL);
export const db = drizzle({ client, ...optionsFor({ notes, orders, samples }) });
export const close = () => client.end();
