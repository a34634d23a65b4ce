import { once } from "node:events";
import { type AddressInfo, createServer, connect as dial, type Socket } from "node:net";

export interface TripCounter {
  /** The database's URL, by way of the relay. */
  readonly url: string;
  /** How many round trips all connections have made while `work` ran. */
  during(work: () => Promise<unknown>): Promise<number>;
  close(): void;
}

/**
 * A relay on loopback to a PostgreSQL server. A round trip is a turn of the client's that the server then answers. `delay`
 * is the milliseconds that each is to take longer.
 */
export async function countTrips(address: string, delay: number = 0): Promise<TripCounter> {
  const url = new URL(address);
  const target = { host: url.hostname, port: Number(url.port || 5432), noDelay: true };
  const sockets: Socket[] = [];
  let trips = 0;
  const relay = createServer({ noDelay: true }, (near) => {
    const far = dial(target);
    sockets.push(near, far);
    let isClientsTurn = false;
    for (const socket of [near, far]) socket.on("error", () => {}).on("close", () => near.destroy() && far.destroy());
    near.on("data", (data) => {
      isClientsTurn = true;
      if (delay > 0) setTimeout(() => far.write(data), delay);
      else far.write(data);
    });
    far.on("data", (data) => {
      if (isClientsTurn) trips++;
      isClientsTurn = false;
      near.write(data);
    });
  }).listen(0, "127.0.0.1");
  await once(relay, "listening");
  url.host = `127.0.0.1:${(relay.address() as AddressInfo).port}`;
  return {
    url: url.href,
    async during(work) {
      const before = trips;
      await work();
      return trips - before;
    },
    close() {
      relay.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
