import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import type { Contender } from "./contender.js";
import type { DatabaseClient } from "./database-client.js";

const [module, address, variant, client] = process.argv.slice(2) as [string, string, string, DatabaseClient?];
const contender: Contender = await import(module);
const server = createServer(await contender.serve?.(address, variant, client));
// Other contenders' turns can outlast the default, and a connection that closes as it is reused fails a run.
server.keepAliveTimeout = 3_600_000;
server.listen(0, "127.0.0.1", () => process.send?.((server.address() as AddressInfo).port));

process.on("message", () => {
  gc?.();
  process.send?.(process.memoryUsage());
});
process.on("disconnect", () => process.exit());
