import { createClient } from "@libsql/client";
import { drizzle } from "drizzle-orm/libsql";
import { optionsFor } from "../version.js";
import { DDL, notes, orders, samples } from "./schema.js";

const client = createClient({ url: "file:src/shop.sqlite" });
await client.executeMultiple(DDL);
export const db = drizzle({ client, ...optionsFor({ notes, orders, samples }) });
export const close = () => client.close();
