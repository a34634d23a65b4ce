import { hostService } from "ifmatch/server";
import { model } from "../simulation/model.js";
import { connect } from "../support/connect.js";
import { dialects } from "../support/dialects.js";
import { listen } from "../support/listen.js";
import { fuse } from "./fuse.js";

const { dialect, address, port } = JSON.parse(process.argv[2]);
const { beforeCommit, afterCommit } = fuse();
const { service } = model(
  dialects.find(({ name }) => name === dialect),
  { afterCommit },
);

// The receipt is a changeset's last write.
const logQuery = (text, parameters) =>
  text.startsWith("insert into _ifmatch_receipts") && parameters.at(-1) && beforeCommit();
const { store } = connect(address, { logger: { logQuery } });
await listen(service.name, await hostService(service, store), { port });
process.send("ready");
