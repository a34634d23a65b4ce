import { openEditor } from "ifmatch/client";
import { helpdesk } from "../client/desk.js";

export { edit, states, until } from "../client/desk.js";

/** A help desk client with every row, and two editors on it. */
export async function openOffice(d, { storage, pick = ({ service }) => service } = {}) {
  const kit = helpdesk(d);
  const app = await kit.start(pick(kit));
  const { desk, network } = await app.loaded(storage && { storage });
  return {
    app,
    desk,
    network,
    page: openEditor(desk),
    dialog: openEditor(desk),
    titles: () => app.column("select title from tickets order by id"),
    ticket: async (id = 1) => (await app.sql(`select title, note, priority from tickets where id = ${id}`))[0],
  };
}

export function thrownBy(call) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("It did not throw.");
}
