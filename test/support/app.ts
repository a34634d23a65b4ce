import { createTRPCClient, httpLink } from "@trpc/client";
import { hostService } from "ifmatch/server";
import superjson from "superjson";
import { onCleanup } from "./cleanup.js";
import { createDatabase } from "./database.js";
import { driver } from "./drivers.js";
import { clientFactory } from "./generated.js";
import { as, listen } from "./listen.js";

/** Hosts a service on a database and serves it on loopback until the test ends. */
export async function serve(service, store, { host: options, ...http } = {}) {
  const [errors, warnings] = [[], []];
  const host = await hostService(service, store, {
    onError: (error, event) => errors.push({ error, ...event }),
    onWarning: (message) => warnings.push(message),
    // As on the other drivers, so that no test waits seconds for a live update.
    ...(driver?.onlyBatches && { logPollMs: 100 }),
    ...options,
  });
  const server = await listen(service.name, host, http);
  const close = async () => {
    await host.close();
    await server.close();
  };
  onCleanup(close);
  const plain = (user) => {
    const link = httpLink({ url: server.url, transformer: superjson, headers: user && as(user) });
    return createTRPCClient({ links: [link] })[service.name];
  };
  return {
    ...server,
    host,
    /** What the host reported to `onError` and `onWarning`. */
    errors,
    warnings,
    close,
    /** The service's procedures, through a plain tRPC client. */
    plain,
    /** A generated client. It takes a client's options, and `user` to sign in. */
    async client({ user, ...given } = {}) {
      const create = await clientFactory(service);
      const client = await create({
        ...(!given.links && { url: server.url }),
        ...(user && { headers: as(user) }),
        ...given,
      });
      onCleanup(() => client.close().catch(() => {}));
      return client;
    },
  };
}

/** A new database with these tables, and the service on it. `seed` is plain SQL that runs once it is hosted. */
export async function startApp(dialect, tables, service, { seed, drizzle, ...options } = {}) {
  const database = await createDatabase(dialect, tables, drizzle);
  const served = await serve(service, database.store, options);
  if (seed) await database.sql(seed);
  return { ...database, ...served };
}

/** What a promise rejects with. It is a failure if it resolves. */
export function failureOf(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`Expected a failure, and got ${superjson.stringify(value).slice(0, 500)}`)),
    (error) => error,
  );
}
