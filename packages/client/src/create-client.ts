import type { ServiceDescription } from "#protocol";
import { openClient } from "./client.js";
import { instances } from "./instances.js";
import type { Client, ClientOptions, ServiceTypes } from "./types.js";

/** What the files that 0.1.0 generated call. Applications use the `create…Client` function in their generated file. */
export function createClient<S extends ServiceTypes>(
  service: ServiceDescription,
  options: ClientOptions<keyof S["sets"], S["sets"]>,
): Promise<Client<S>> {
  return openClient(service, options, { instances });
}
