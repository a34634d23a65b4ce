import type { ServiceDescription } from "#protocol";
import { openClient } from "./client.js";
import { instances } from "./instances.js";
import type { Client, ClientOptions, ServiceTypes } from "./types.js";

/** What a generated file calls if it names no optional parts. Applications use the `create…Client` function in their generated file. */
export function createClient<S extends ServiceTypes>(
  service: ServiceDescription,
  options: ClientOptions<keyof S["sets"], S["sets"]>,
): Promise<Client<S>> {
  return openClient(service, options, { instances });
}
