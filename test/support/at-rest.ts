import type { Network } from "./network.js";
import { answers, until } from "./until.js";

/** A stream opens with a signal, and a client with live loads answers that, after a pause, by asking for news. */
function owesNews({ log }: Network): boolean {
  const opened = log.findLastIndex(({ procedure }) => procedure === "changes");
  const asksWhatChanged = ({ procedure, sent }) => procedure === "news" && sent.includes("cursor");
  return opened >= 0 && !log.slice(opened).some(asksWhatChanged);
}

/**
 * Waits until the clients on these networks have nothing more to send, for a test that counts their requests. That is
 * when all have their replies, and none sends anything during another's whole round trip to the server. It is not for
 * clients that run background sync, which never rest.
 */
export async function atRest(app: { readonly url: string }, ...networks: Network[]): Promise<void> {
  const requests = (): number => networks.reduce((sum, { log }) => sum + log.length, 0);
  await until(async () => {
    if (networks.some((network) => network.unanswered > 0 || owesNews(network))) return false;
    const before = requests();
    return (await answers(app.url)) && requests() === before;
  }, "the clients are at rest");
}
