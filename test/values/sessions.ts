import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { runsOn } from "../support/drivers.js";

/** Another connection to a PostgreSQL database, whose sessions have these settings. */
export function connectWith({ address }, settings) {
  const url = new URL(address);
  const options = Object.entries(settings).map(([name, value]) => ` -c ${name}=${value}`);
  url.searchParams.set("options", url.searchParams.get("options") + options.join(""));
  const connection = connect(url.href);
  onCleanup(connection.close);
  // Its one session goes on to serve other tests.
  if (runsOn("pglite")) for (const name of Object.keys(settings)) onCleanup(() => connection.sql(`reset ${name}`));
  return connection;
}
