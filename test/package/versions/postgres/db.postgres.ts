import { drizzle } from "drizzle-orm/postgres-js";
import postgres from "postgres";
import { optionsFor } from "../version.js";
import { DDL, notes, orders, samples } from "./schema.js";

const client = postgres(process.env.DATABASE_URL as string, { onnotice() {} });
await client.unsafe(DDL);
export const db = drizzle({ client, ...optionsFor({ notes, orders, samples }) });
export const close = () => client.end();
