import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import { optionsFor } from "../version.js";
import { DDL, notes, orders, samples } from "./schema.js";

const client = new PGlite();
await client.exec(DDL);
export const db = drizzle({ client, ...optionsFor({ notes, orders, samples }) });
export const close = () => client.close();
