import { randomBytes } from "node:crypto";
import { onCleanup } from "../support/cleanup.js";
import { connect } from "../support/connect.js";
import { needsServer, serverUrl } from "../support/needs.js";

const randomName = (prefix) => `${prefix}_${randomBytes(8).toString("hex")}`;

function open(address) {
  const connection = connect(address);
  onCleanup(connection.close);
  return { ...connection, address };
}

/** One PostgreSQL connection, as a function that runs a script on it and gives the last result. */
export async function session(database) {
  needsServer();
  const client = await open(database.address).client.connect();
  onCleanup(() => client.release(true));
  return async (text) => [await client.query(text)].flat().at(-1);
}

/**
 * A whole PostgreSQL database, as a hosting company gives one: `owner` is a connection as the role that owns it, which
 * is no superuser, and `admin` sees everything. `login` is a further role with a connection and no rights. `anon` and
 * `authenticated` are the names of roles that cannot log in, and that the owner can become.
 */
export async function ownedDatabase() {
  const server = open(serverUrl());
  const [name, owner, login, anon, authenticated] = ["test", "owner", "login", "anon", "authenticated"].map(randomName);
  const password = randomName("password");
  await server.sql(`create role ${owner} login password '${password}'; create role ${login} login password '${password}';
    create role ${anon} nologin; create role ${authenticated} nologin; grant ${anon}, ${authenticated} to ${owner}`);
  onCleanup(() => server.sql(`drop role ${owner}, ${login}, ${anon}, ${authenticated}`));
  await server.sql(`create database ${name} owner ${owner}`);
  onCleanup(() => server.sql(`drop database ${name} with (force)`));

  const connectAs = (role) => {
    const url = new URL(server.address);
    url.pathname = name;
    if (role) [url.username, url.password] = [role, password];
    return { ...open(url.href), role };
  };
  return { admin: connectAs(), owner: connectAs(owner), login: connectAs(login), anon, authenticated };
}

/** Supabase's defaults: its two roles get all rights on whatever the owner creates from now on. */
export const grantByDefault = ({ anon, authenticated }) =>
  ["tables", "sequences", "functions"]
    .map((kind) => `alter default privileges in schema public grant all on ${kind} to ${anon}, ${authenticated};`)
    .join("\n");
