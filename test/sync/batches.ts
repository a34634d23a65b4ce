import { Network } from "../support/network.js";

/** Makes each edit a changeset of its own. */
export async function enqueueEach(desk, ...edits) {
  for (const edit of edits) {
    edit();
    await desk.enqueue();
  }
}

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** The messages of a network's submits, each as the list of its changesets. */
export const batchesOn = (network) => network.messages("submit").map((first) => [first, ...(first.followers ?? [])]);

/** A network to a server of a release that has no batches, and so ignores the members that it does not know. */
export function withoutBatches() {
  const network = new Network();
  const { fetch } = network;
  network.fetch = (url, init) => {
    if (!String(url).endsWith(".submit")) return fetch(url, init);
    const { followers: _, drafts: __, ...known } = JSON.parse(JSON.parse(init.body).json);
    return fetch(url, { ...init, body: JSON.stringify({ json: JSON.stringify(known) }) });
  };
  return network;
}

/** Calls the packed submit by hand, and gives the reply. */
export async function submitPacked(app, message, service = "desk") {
  const response = await fetch(`${app.url}/${service}.$packed.submit`, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify({ json: JSON.stringify({ v: 1, ...message }) }),
  });
  const { result, error } = await response.json();
  return result ? JSON.parse(result.data.json) : error.json.data;
}
