import Module from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";

type Resolve = (specifier: string, context: unknown) => { url: string };
type RegisterHooks = (hooks: { resolve(specifier: string, context: unknown, next: Resolve): unknown }) => unknown;

/** Notes the JavaScript modules that Node imports by itself, which jiti never sees. Gives a function that lists them. */
export function trackImports(): () => string[] {
  const { port1, port2 } = new MessageChannel();
  // Node 20 lacks registerHooks, and later versions warn of register.
  const { registerHooks } = Module as { registerHooks?: RegisterHooks };
  if (!registerHooks) Module.register("./import-hook.js", import.meta.url, { data: port2, transferList: [port2] });
  registerHooks?.({
    resolve(specifier, context, next) {
      const resolved = next(specifier, context);
      port2.postMessage(resolved.url);
      return resolved;
    },
  });
  return () => {
    const files: string[] = [];
    for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1)) {
      if (next.message.startsWith("file:")) files.push(fileURLToPath(next.message));
    }
    return files;
  };
}
