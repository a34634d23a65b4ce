import Database from "better-sqlite3";
import { hostService } from "ifmatch/server";
import pg from "pg";
import { connect } from "../support/connect.js";
import { dialects } from "../support/dialects.js";
import { pad } from "./story.js";

// Starts a host, and kills this process just before the first statement that contains the given words.

const [dialect, address, words] = process.argv.slice(2);

function dieBefore(prototype, method) {
  const original = prototype[method];
  prototype[method] = function (statement, ...rest) {
    if ((statement.text ?? statement).toLowerCase().includes(words)) process.kill(process.pid, "SIGKILL");
    return original.call(this, statement, ...rest);
  };
}

dieBefore(pg.Client.prototype, "query");
dieBefore(Database.prototype, "prepare");
dieBefore(Database.prototype, "exec");

await hostService(pad(dialects.find(({ name }) => name === dialect)).service, connect(address).store);
process.exit(0);
